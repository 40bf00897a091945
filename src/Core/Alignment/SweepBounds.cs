using System.Runtime.CompilerServices;

namespace Empalign.Core.Alignment;

/// <summary>
/// For each node of a wide band, the value of the best path through it. No path in a narrower band can do better,
/// so a search there may skip every node that falls short of a path already known. That leaves its best path, ties included, as it was.
/// </summary>
internal sealed class SweepBounds
{
    /// <summary>On longer curves the bands' optima lie too far apart for the bounds to exclude much.</summary>
    public const int MostPoints = 1024;

    private readonly SearchInput _reversed;
    private readonly GainTable _backward;
    private double[] _cells = [], _through = [];
    private Columns[] _limits = [];
    private int _count, _band;

    public SweepBounds(Kernel kernel)
    {
        _reversed = new SearchInput(kernel);
        _backward = new GainTable(_reversed);
    }

    public static long Bytes(int count, int band) =>
        SearchInput.Bytes(count) + ((new TableLayout(count, band).Length + (3L * count) + ThroughLength(count, band)) * sizeof(double));

    /// <summary>Adds the best way on from each node, found by aligning the reversed curves, to the best way there in <paramref name="forward"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Compute(GainTable forward, ReadOnlySpan<double> targetCells, ReadOnlySpan<double> perceiverCells, int band, double kappa)
    {
        var cells = targetCells.Length;
        (_count, _band) = (cells + 1, band);
        Workspace.Reserve(ref _cells, 2L * cells);
        Workspace.Reserve(ref _limits, _count);
        Workspace.Reserve(ref _through, ThroughLength(_count, band));
        perceiverCells.CopyTo(_cells);
        targetCells.CopyTo(_cells.AsSpan(cells));
        _cells.AsSpan(0, 2 * cells).Reverse();
        _reversed.Load(_cells.AsSpan(0, cells), _cells.AsSpan(cells, cells));
        _backward.Fill(band, kappa);

        for (var k = 0; k <= cells; k++)
        {
            var columns = InBand(k, band);
            var there = forward.Row(k, columns);
            var onward = _backward.Row(cells - k, new Columns(cells - columns.Last, cells - columns.First));
            var through = _through.AsSpan(RowOrigin(k) + columns.First, there.Length);
            for (var i = 0; i < through.Length; i++)
            {
                through[i] = there[i] + onward[^(i + 1)];
            }
        }
    }

    /// <summary>The columns of each row, within a narrower band, outside which no path can be worth <paramref name="known"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<Columns> Limits(int band, double known)
    {
        // The two directions round differently. A path has under 10n roundings, of sums that stay within a small multiple of n.
        var threshold = known - (1e-12 * _count * _count);
        for (var k = 0; k < _count; k++)
        {
            var (first, last) = InBand(k, band);
            var row = _through.AsSpan(RowOrigin(k));
            while (first <= last && row[first] < threshold)
            {
                first++;
            }

            while (last > first && row[last] < threshold)
            {
                last--;
            }

            _limits[k] = new Columns(first, last);
        }

        return _limits.AsSpan(0, _count);
    }

    private static long ThroughLength(int count, int band) => count * ((2L * band) + 1);

    private int RowOrigin(int k) => (k * 2 * _band) + _band;

    private Columns InBand(int k, int band) => new(Math.Max(0, k - band), Math.Min(_count - 1, k + band));
}
