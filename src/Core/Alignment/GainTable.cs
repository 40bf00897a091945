using System.Runtime.CompilerServices;

namespace Empalign.Core.Alignment;

/// <summary>The columns of one row that are worth computing, from <paramref name="First"/> to <paramref name="Last"/>.</summary>
internal readonly record struct Columns(int First, int Last);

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

    /// <summary>The value of the best path from corner to corner, until <see cref="Backtrack"/> is called.</summary>
    public double Optimum => _values[_layout.Index(_baseRow, input.Count - 1, input.Count - 1)];

    /// <summary>Nodes of one row, within the band, of a table that is a single segment.</summary>
    public ReadOnlySpan<double> Row(int k, Columns columns) => _values.AsSpan(_layout.Index(0, k, columns.First), columns.Last - columns.First + 1);

    public TableLayout LayoutFor(int band) => new(input.Count, band, wholeTableBytes);

    /// <summary>Runs the programme. If <paramref name="limits"/> is not empty, paths keep to its columns in each row.</summary>
    public void Fill(int band, double kappa, ReadOnlySpan<Columns> limits = default)
    {
        _layout = LayoutFor(band);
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
            FillSegment(segment, input.Count - 1, input.Count - 1, limits);
            preceding = _values.AsSpan(_layout.SegmentRows * _layout.Stride, _layout.CheckpointLength);
        }
    }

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
                FillSegment((k - 1) / _layout.SegmentRows, k, l, default);
            }

            var index = StepInto(k, l, sums);
            (buffer[--start], k, l) = ((byte)index, k - Step.All[index].A, l - Step.All[index].B);
        }

        return buffer[start..];
    }

    /// <summary>Computes a segment from its checkpoint, but only the nodes that the steepest and flattest steps leave between the origin and the goal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillSegment(int segment, int goalRow, int goalColumn, ReadOnlySpan<Columns> limits)
    {
        const long Reach = Step.Reach;
        _baseRow = segment * _layout.SegmentRows;
        _values.AsSpan(_layout.CheckpointStart(segment), _layout.CheckpointLength).CopyTo(_values);
        for (var k = _baseRow + 1; k <= Math.Min(_baseRow + _layout.SegmentRows, goalRow); k++)
        {
            var rowsLeft = goalRow - k;
            var first = (int)Math.Max(k - _layout.Band, Math.Max((k + Reach - 1) / Reach, goalColumn - (Reach * rowsLeft)));
            var last = (int)Math.Min(k + _layout.Band, Math.Min(k * Reach, goalColumn - ((rowsLeft + Reach - 1) / Reach)));
            if (!limits.IsEmpty)
            {
                (first, last) = (Math.Max(first, limits[k].First), Math.Min(last, limits[k].Last));
            }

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
        foreach (ref readonly var tap in step.Taps.AsSpan())
        {
            total = Math.FusedMultiplyAdd(sums[tap.Cells], taps[index], total);
            index += Kernel.MostLanes;
        }

        return total + penalty == _values[node];
    }
}
