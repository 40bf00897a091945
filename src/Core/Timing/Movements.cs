using System.Runtime.CompilerServices;
using Empalign.Core.Alignment;

namespace Empalign.Core.Timing;

/// <summary>
/// How a pair's two ratings move, in buffers that are reused. A rating's change at a time is its mean over the window after that time,
/// less its mean over the window before. The perceiver's changes are taken a window apart, and each rating's are scaled to a mean square of 1.
/// </summary>
internal sealed class Movements
{
    private const int NarrowestWindowCells = 4;
    private const int WidestWindowCells = 120;
    private const double RoundingShare = 1e-12;

    private double[] _perceiver = [];
    private double[] _targetBackwards = [];
    private bool[] _informative = [];
    private int _cells;
    private int _reach;

    /// <summary>Two seconds, or the coarser rating's step if that is longer.</summary>
    public int WindowCells { get; private set; }

    /// <summary>The number of the perceiver's times, which are the steps of a lag path.</summary>
    public int TimeCount { get; private set; }

    /// <summary>About how many windows hold the movement of whichever rating moves less often. One jump fills about two.</summary>
    public double MovingWindows { get; private set; }

    /// <summary>The target's change at every cell boundary of the stimulus, latest first.</summary>
    public ReadOnlySpan<double> TargetChanges => _targetBackwards.AsSpan(_reach, _cells + 1);

    /// <summary>The same, run on by the lags' reach at both ends, and then with zeros to fill a vector.</summary>
    public ReadOnlySpan<double> TargetBackwards => _targetBackwards.AsSpan(0, _cells + (2 * _reach) + Kernel.MostLanes);

    public static int MostTimes(int cells) => (cells / NarrowestWindowCells) + 1;

    public double Perceiver(int time) => _perceiver[time];

    /// <summary>Where in <see cref="TargetBackwards"/> the change lies that the perceiver's would follow at the most negative lag. The others follow.</summary>
    public int EarliestLagAt(int time) => _cells - (time * WindowCells);

    /// <summary>Whether both ratings are known there. A target's gap silences every lag alike, or it would favour those that miss it.</summary>
    public bool IsInformative(int time) => _informative[time];

    public void Load(Trace target, Trace perceiver, LagLattice lattice)
    {
        var stepCells = Math.Round(Math.Max(target.StepSeconds, perceiver.StepSeconds) / LagLattice.CellSeconds);
        WindowCells = (int)Math.Clamp(stepCells, NarrowestWindowCells, WidestWindowCells);
        _cells = perceiver.Levels.Length;
        _reach = lattice.Reach;
        TimeCount = (_cells / WindowCells) + 1;

        FindInformative(target, perceiver);
        MovingWindows = Math.Min(LoadTarget(target), LoadPerceiver(perceiver));
        if (MovingWindows == 0)
        {
            Array.Clear(_informative);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindInformative(Trace target, Trace perceiver)
    {
        Workspace.Reserve(ref _informative, TimeCount);
        for (var time = 0; time < TimeCount; time++)
        {
            var first = Math.Max(0, (time - 1) * WindowCells);
            var end = Math.Min(_cells, (time + 1) * WindowCells);
            _informative[time] = !HasGap(perceiver, first, end) && !HasGap(target, first - _reach, end + _reach);
        }
    }

    private bool HasGap(Trace trace, int firstCell, int endCell) =>
        trace.Unrated.AsSpan(Math.Clamp(firstCell, 0, _cells)..Math.Clamp(endCell, 0, _cells)).Contains(true);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double LoadTarget(Trace target)
    {
        var count = _cells + (2 * _reach) + 1;
        Workspace.Reserve(ref _targetBackwards, count + Kernel.MostLanes);
        _targetBackwards.AsSpan(count).Clear();
        var changes = _targetBackwards.AsSpan(0, count);
        for (var i = 0; i < count; i++)
        {
            var boundary = _cells + _reach - i;
            changes[i] = HasGap(target, boundary - WindowCells, boundary + WindowCells) ? 0 : Change(target.Levels, boundary);
        }

        var rated = _cells + 1 - target.Unrated.AsSpan(0, _cells).Count(true);
        return Standardize(changes, rated, target.Levels[0]) / WindowCells;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double LoadPerceiver(Trace perceiver)
    {
        Workspace.Reserve(ref _perceiver, TimeCount);
        var changes = _perceiver.AsSpan(0, TimeCount);
        for (var time = 0; time < TimeCount; time++)
        {
            changes[time] = _informative[time] ? Change(perceiver.Levels, time * WindowCells) : 0;
        }

        return Standardize(changes, _informative.AsSpan(0, TimeCount).Count(true), perceiver.Levels[0]);
    }

    // Beyond the stimulus a rating stays level.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Change(double[] levels, int boundary)
    {
        double sum = 0;
        for (var i = 0; i < WindowCells; i++)
        {
            sum += levels[Math.Clamp(boundary + i, 0, _cells - 1)] - levels[Math.Clamp(boundary - 1 - i, 0, _cells - 1)];
        }

        return sum / WindowCells;
    }

    /// <summary>
    /// Scales the changes, and returns how many of equal size would be as concentrated. That is 0 if they are only rounding, or if their squares
    /// overflow: one pair's NaN would spread to every lag that is pooled with it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Standardize(Span<double> changes, int count, double level)
    {
        double squares = 0;
        foreach (var change in changes)
        {
            squares += change * change;
        }

        var size = Math.Sqrt(squares / count);
        if (!double.IsFinite(size) || size <= RoundingShare * Math.Abs(level))
        {
            return 0;
        }

        double fourths = 0;
        foreach (ref var change in changes)
        {
            change /= size;
            fourths += change * change * change * change;
        }

        return (double)count * count / fourths;
    }
}
