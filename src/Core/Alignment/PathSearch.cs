using System.Runtime.CompilerServices;

namespace Empalign.Core.Alignment;

/// <summary>Finds one pair's best paths in several bands, widest first, each starting from the table of the one before.</summary>
/// <remarks>
/// This changes no bit of any result. Rounding keeps order, so a table in which some rows have a wider band holds values no lower than
/// the narrow band's own. If its best path keeps within the narrow band, the values along that path are the narrow band's own and
/// their rivals can only fall, so the narrow band's backtrack would choose the same steps.
/// </remarks>
internal sealed class PathSearch(SearchInput input, long? wholeTableBytes)
{
    private readonly GainTable _table = new(input, wholeTableBytes);
    private byte[] _buffer = [];

    /// <summary>The most memory held for these requests.</summary>
    public static long Bytes(int count, ReadOnlySpan<Request> requests)
    {
        long table = 0;
        foreach (var request in requests)
        {
            table = Math.Max(table, new TableLayout(count, request.Band).Length);
        }

        return SearchInput.Bytes(count) + count + (table * sizeof(double));
    }

    /// <summary>Sets the outcome of each request, and reorders the requests.</summary>
    public void Run(CurvePair pair, Span<Request> requests, Span<AlignmentOutcome> outcomes)
    {
        input.Load(pair.UnitTarget[..^1], pair.UnitPerceiver[..^1]);
        Workspace.Reserve(ref _buffer, pair.Count);
        requests.Sort();

        ReadOnlySpan<byte> path = default;
        AlignmentOutcome outcome = null!;
        var lagCells = 0;
        for (var i = 0; i < requests.Length; i++)
        {
            var (index, band, kappa, hasNu) = requests[i];
            var newKappa = i == 0 || kappa != requests[i - 1].Kappa;
            if (newKappa || lagCells > band)
            {
                path = newKappa || !_table.CanNarrowTo(band) ? Search(band, kappa) : Narrow(path, band);
                outcome = pair.OutcomeOfPath(path, out lagCells);
            }

            outcomes[index] = hasNu && lagCells == band ? outcome with { TouchesBand = true } : outcome;
        }
    }

    /// <summary>The row of the path's first node outside the band, or 0 if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int FirstRowOutside(ReadOnlySpan<byte> path, int band)
    {
        int k = 0, l = 0;
        foreach (var index in path)
        {
            (k, l) = (k + Step.All[index].A, l + Step.All[index].B);
            if (Math.Abs(k - l) > band)
            {
                return k;
            }
        }

        return 0;
    }

    private ReadOnlySpan<byte> Search(int band, double kappa)
    {
        _table.Fill(band, kappa);
        return _table.Backtrack(_buffer);
    }

    /// <summary>Recomputes from a little before the path leaves the band, and from the start if the new path leaves it earlier still.</summary>
    private ReadOnlySpan<byte> Narrow(ReadOnlySpan<byte> path, int band)
    {
        _table.Narrow(band, Math.Max(1, FirstRowOutside(path, band) - Step.Reach));
        path = _table.Backtrack(_buffer);
        if (FirstRowOutside(path, band) == 0)
        {
            return path;
        }

        _table.Narrow(band, 1);
        return _table.Backtrack(_buffer);
    }

    /// <summary>Setting number <paramref name="Index"/> of a call. Requests sort by κ, and then widest first.</summary>
    internal readonly record struct Request(int Index, int Band, double Kappa, bool HasNu) : IComparable<Request>
    {
        public int CompareTo(Request other) => Kappa != other.Kappa ? Kappa.CompareTo(other.Kappa) : other.Band.CompareTo(Band);
    }
}
