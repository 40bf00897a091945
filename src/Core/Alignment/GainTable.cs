using System.Runtime.CompilerServices;

namespace Empalign.Core.Alignment;

/// <summary>
/// The dynamic programme: for each node (k, l) in a band, the greatest gain of a path to it from (0, 0), less the path's penalties.
/// Warping keeps an SRVF's norm, so the path of greatest gain is the path of least distance. Nodes that no path may visit hold −∞.
/// </summary>
internal sealed class GainTable(SearchInput input, long? wholeTableBytes = null)
{
    private readonly double[] _penalties = new double[Step.Count];
    private double[] _values = [];
    private TableLayout _layout;

    // The table holds the segment that follows this row.
    private int _baseRow;

    /// <summary>Runs the programme.</summary>
    public void Fill(int band, double kappa)
    {
        _layout = new TableLayout(input.Count, band, wholeTableBytes);
        Workspace.Reserve(ref _values, _layout.Length);
        for (var s = 0; s < Step.Count; s++)
        {
            _penalties[s] = -kappa * Step.All[s].Bend;
        }

        var preceding = _values.AsSpan(0, _layout.CheckpointLength);
        preceding.Fill(double.NegativeInfinity);
        _values[_layout.Index(0, 0, 0)] = 0;
        for (var segment = 0; segment < _layout.Segments; segment++)
        {
            preceding.CopyTo(_values.AsSpan(_layout.CheckpointStart(segment)));
            FillSegment(segment, input.Count - 1, input.Count - 1);
            preceding = _values.AsSpan(_layout.SegmentRows * _layout.Stride, _layout.CheckpointLength);
        }
    }

    /// <summary>Whether <see cref="Narrow"/> is possible, and worth more than a new table with shorter rows.</summary>
    public bool CanNarrowTo(int band) => _layout.Segments == 1 && _layout.Band <= 4L * band;

    /// <summary>Recomputes the rows from <paramref name="firstRow"/> on within a narrower band. Earlier rows keep their wider band.</summary>
    public void Narrow(int band, int firstRow) => FillRows(firstRow, input.Count - 1, band, input.Count - 1, input.Count - 1);

    /// <summary>The best path, as indices into <see cref="Step.All"/> at the end of <paramref name="buffer"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<byte> Backtrack(Span<byte> buffer)
    {
        Span<double> sums = stackalloc double[Step.Reach + 1];
        var start = buffer.Length;
        for (int k = input.Count - 1, l = k; k > 0;)
        {
            if (k <= _baseRow)
            {
                FillSegment((k - 1) / _layout.SegmentRows, k, l);
            }

            var index = StepInto(k, l, sums);
            (buffer[--start], k, l) = ((byte)index, k - Step.All[index].A, l - Step.All[index].B);
        }

        return buffer[start..];
    }

    private void FillSegment(int segment, int goalRow, int goalColumn)
    {
        _baseRow = segment * _layout.SegmentRows;
        _values.AsSpan(_layout.CheckpointStart(segment), _layout.CheckpointLength).CopyTo(_values);
        FillRows(_baseRow + 1, Math.Min(_baseRow + _layout.SegmentRows, goalRow), _layout.Band, goalRow, goalColumn);
    }

    /// <summary>Computes only the nodes that the steepest and flattest steps leave between the origin and the goal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillRows(int firstRow, int lastRow, int band, int goalRow, int goalColumn)
    {
        const long Reach = Step.Reach;
        for (var k = firstRow; k <= lastRow; k++)
        {
            var rowsLeft = goalRow - k;
            var first = (int)Math.Max(k - band, Math.Max((k + Reach - 1) / Reach, goalColumn - (Reach * rowsLeft)));
            var last = (int)Math.Min(k + band, Math.Min(k * Reach, goalColumn - ((rowsLeft + Reach - 1) / Reach)));
            _values.AsSpan(_layout.RowStart(_baseRow, k), _layout.Stride).Fill(double.NegativeInfinity);
            if (first <= last)
            {
                int start = _layout.Index(_baseRow, k, first), count = last - first + 1;
                input.Kernel.FillRow(ref _values[start], count, _layout.Pitch, ref input.Perceiver(first), ref input.Taps(k)[0], ref _penalties[0]);
                _values.AsSpan(start + count, Kernel.MostLanes).Fill(double.NegativeInfinity);
            }
        }
    }

    /// <summary>The step that gave a node its value. Repeating the kernel's arithmetic along one path is cheaper than recording every node's choice.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int StepInto(int k, int l, Span<double> sums)
    {
        for (var cells = 1; cells <= Step.Reach; cells++)
        {
            sums[cells] = sums[cells - 1] + input.Perceiver(l - cells);
        }

        // On a flat stretch a change of lag costs the same wherever it happens. Looking back from here, taking it first
        // puts it next to the movement that calls for it, and leaves the rest of the stretch at no lag.
        var node = _layout.Index(_baseRow, k, l);
        var taps = input.Taps(k);
        var steps = Step.All;
        if (k != l && (sums[1] == 0 || input.Target(k - 1) == 0))
        {
            for (var s = l > k ? 1 : 2; s < steps.Length; s += 2)
            {
                if (Gives(node, steps[s], _penalties[s], taps, sums))
                {
                    return s;
                }
            }
        }

        for (var s = 0; s < steps.Length; s++)
        {
            if (Gives(node, steps[s], _penalties[s], taps, sums))
            {
                return s;
            }
        }

        throw new System.Diagnostics.UnreachableException($"No step gives node ({k}, {l}) its value.");
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Gives(int node, Step step, double penalty, ReadOnlySpan<double> taps, ReadOnlySpan<double> sums)
    {
        var total = _values[node - (step.A * _layout.Pitch) - step.B];
        var index = step.FirstTap * Kernel.MostLanes;
        foreach (var cells in step.TapCells)
        {
            total = Math.FusedMultiplyAdd(sums[cells], taps[index], total);
            index += Kernel.MostLanes;
        }

        return total + penalty == _values[node];
    }
}

/// <summary>
/// The shape of a <see cref="GainTable"/>. It holds one segment of rows below the <see cref="Step.Reach"/> rows that precede it,
/// and after those, a checkpoint of such preceding rows for every segment. Most tables are a single segment.
/// </summary>
internal readonly struct TableLayout
{
    // Between one row's nodes and the next's: a step's reach to the left, and a vector's overrun to the right.
    private const int Margin = Kernel.MostLanes;

    private const long WholeTableBytes = 32 << 20, WholeRowBytes = 2048;

    private readonly int _origin;

    /// <param name="count">The number of grid points.</param>
    /// <param name="band">The band, in cells.</param>
    /// <param name="wholeTableBytes">
    /// The size above which rows are recomputed instead of kept. By default, narrow bands are always kept, so that their time stays linear.
    /// </param>
    public TableLayout(int count, int band, long? wholeTableBytes = null)
    {
        // A narrow band is stored with each row shifted to start at the band's edge.
        var shifted = (2L * band) + 1 < count;
        Band = band;
        Stride = (int)Math.Min((shifted ? (2L * band) + 1 : count) + (2 * Margin), int.MaxValue);
        (Pitch, _origin) = shifted ? (Stride - 1, Margin + band) : (Stride, Margin);

        // Segments of √(7n) rows take as much memory as their checkpoints, which makes the total least.
        var whole = (double)count * Stride * sizeof(double) <= (wholeTableBytes ?? Math.Max(WholeTableBytes, count * WholeRowBytes));
        SegmentRows = whole ? count - 1 : (int)Math.Sqrt((double)Step.Reach * count);
        Segments = ((count - 2) / SegmentRows) + 1;
    }

    public int Band { get; }

    /// <summary>The length of a stored row.</summary>
    public int Stride { get; }

    /// <summary>The distance from a node to the one in the same column of the next row.</summary>
    public int Pitch { get; }

    public int SegmentRows { get; }

    public int Segments { get; }

    public long Length => (SegmentRows + (Step.Reach * (Segments + 1L))) * Stride;

    public int CheckpointLength => Step.Reach * Stride;

    public int CheckpointStart(int segment) => (SegmentRows + (Step.Reach * (segment + 1))) * Stride;

    /// <summary>Where row <paramref name="k"/> starts, while the table holds the segment after <paramref name="baseRow"/>.</summary>
    public int RowStart(int baseRow, int k) => (k - baseRow + Step.Reach - 1) * Stride;

    public int Index(int baseRow, int k, int l) => RowStart(baseRow, k) + _origin + l - (k * (Stride - Pitch));
}
