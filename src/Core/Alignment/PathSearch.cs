namespace Empalign.Core.Alignment;

/// <summary>Finds one pair's best paths in several bands, sharing what work it can without changing a bit of any result.</summary>
internal sealed class PathSearch
{
    private readonly SearchInput _input;
    private readonly GainTable _table;
    private readonly SweepBounds _bounds;
    private byte[] _path = [];

    public PathSearch(Kernel kernel, long? wholeTableBytes)
    {
        _input = new SearchInput(kernel);
        _table = new GainTable(_input, wholeTableBytes);
        _bounds = new SweepBounds(kernel);
    }

    /// <summary>The most memory held for these requests.</summary>
    public static long Bytes(int count, ReadOnlySpan<Request> requests)
    {
        long table = 0, bounds = 0;
        foreach (var request in requests)
        {
            table = Math.Max(table, new TableLayout(count, request.Band).Length);
            bounds = Math.Max(bounds, count <= SweepBounds.MostPoints && requests.Length > 1 ? SweepBounds.Bytes(count, request.Band) : 0);
        }

        return SearchInput.Bytes(count) + count + (table * sizeof(double)) + bounds;
    }

    /// <summary>Sets the outcome of each request, and reorders the requests.</summary>
    public void Run(CurvePair pair, Span<Request> requests, Span<AlignmentOutcome> outcomes)
    {
        _input.Load(pair.UnitTarget[..^1], pair.UnitPerceiver[..^1]);
        Workspace.Reserve(ref _path, pair.Count);
        requests.Sort();
        while (!requests.IsEmpty)
        {
            var widest = requests[0];
            _table.Fill(widest.Band, widest.Kappa);
            var outcome = pair.OutcomeOfPath(_table.Backtrack(_path), out var lagCells);

            // A best path is also the best in every narrower band that holds it. Rounding keeps order, so narrowing
            // leaves the values along it as they are and can only lower its rivals', and the backtrack chooses alike.
            int alike = 0, settled = 0;
            for (; alike < requests.Length && requests[alike].Kappa == widest.Kappa; alike++)
            {
                if (requests[alike].Band >= lagCells)
                {
                    outcomes[requests[settled].Index] = requests[settled++].Finish(outcome, lagCells);
                }
            }

            if (BoundsPay(widest, requests[settled..alike]))
            {
                Sweep(pair, widest, requests[settled..alike], outcomes);
                settled = alike;
            }

            requests = requests[settled..];
        }
    }

    /// <summary>Bounds cost a second search of the wide band, and are loose if it is much wider than the rest.</summary>
    private bool BoundsPay(Request widest, ReadOnlySpan<Request> narrower)
    {
        long cells = 0;
        foreach (var request in narrower)
        {
            cells += request.Band;
        }

        return cells > 2L * widest.Band && _input.Count <= SweepBounds.MostPoints && _table.LayoutFor(widest.Band).Segments == 1;
    }

    /// <summary>Searches from the narrowest band up, as each band's best path is one that the next must match.</summary>
    private void Sweep(CurvePair pair, Request widest, ReadOnlySpan<Request> narrower, Span<AlignmentOutcome> outcomes)
    {
        _bounds.Compute(_table, pair.UnitTarget[..^1], pair.UnitPerceiver[..^1], widest.Band, widest.Kappa);
        var known = double.NegativeInfinity;
        for (var i = narrower.Length - 1; i >= 0; i--)
        {
            var request = narrower[i];
            _table.Fill(request.Band, request.Kappa, _bounds.Limits(request.Band, known));
            known = _table.Optimum;
            outcomes[request.Index] = request.Finish(pair.OutcomeOfPath(_table.Backtrack(_path), out var lagCells), lagCells);
        }
    }

    /// <summary>Setting number <paramref name="Index"/> of a call. Requests sort by κ, and then widest first.</summary>
    internal readonly record struct Request(int Index, int Band, double Kappa, bool HasNu) : IComparable<Request>
    {
        public int CompareTo(Request other) => Kappa != other.Kappa ? Kappa.CompareTo(other.Kappa) : other.Band.CompareTo(Band);

        public AlignmentOutcome Finish(AlignmentOutcome outcome, int lagCells) => HasNu && lagCells == Band ? outcome with { TouchesBand = true } : outcome;
    }
}
