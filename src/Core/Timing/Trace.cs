using System.Runtime.CompilerServices;
using Empalign.Core.Alignment;
using Empalign.Core.Curves;

namespace Empalign.Core.Timing;

/// <summary>A rating as the lag model sees it: its samples joined by straight lines, and averaged over each half second of a stimulus.</summary>
/// <param name="Levels">The mean over each cell. The lines run on across gaps, and stay level beyond the samples.</param>
/// <param name="Unrated">For each cell, whether it lies in a gap, or in as long a stretch before or after the samples.</param>
/// <param name="StepSeconds">The usual time between samples.</param>
internal sealed record Trace(double[] Levels, bool[] Unrated, double StepSeconds)
{
    public static int CellCount(Grid stimulus) =>
        Math.Max(1, (int)Math.Ceiling(((stimulus.EndSeconds - stimulus.StartSeconds) / LagLattice.CellSeconds) - 1e-9));

    public static Trace Of(Ratings ratings, Grid stimulus)
    {
        var step = Sampling.UsualStepSeconds(ratings);
        Stretch[] ends = [new(stimulus.StartSeconds, ratings.TimesSeconds[0]), new(ratings.TimesSeconds[^1], stimulus.EndSeconds + LagLattice.CellSeconds)];
        var missingEnds = ends.Where(end => Sampling.IsGap(end.EndSeconds - end.StartSeconds, step));
        return new Trace(LevelsOf(ratings, stimulus), CellsIn([.. missingEnds, .. Sampling.Gaps(ratings)], stimulus), step);
    }

    /// <summary>For each of the stimulus's cells, whether its middle lies in any of the stretches.</summary>
    public static bool[] CellsIn(IEnumerable<Stretch> stretches, Grid stimulus)
    {
        var inside = new bool[CellCount(stimulus)];
        foreach (var stretch in stretches)
        {
            inside.AsSpan(FirstCellAfter(stretch.StartSeconds)..FirstCellAfter(stretch.EndSeconds)).Fill(true);
        }

        return inside;

        int FirstCellAfter(double seconds) =>
            (int)Math.Clamp(Math.Ceiling(((seconds - stimulus.StartSeconds) / LagLattice.CellSeconds) - 0.5), 0, inside.Length);
    }

    /// <summary>The exact integrals, so that a rating sampled many times a cell loses nothing to aliasing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] LevelsOf(Ratings ratings, Grid stimulus)
    {
        var samples = MergedSamples.ForLines(ratings.TimesSeconds, ratings.Values);
        var (times, values) = (samples.TimesSeconds, samples.Means);
        var levels = new double[CellCount(stimulus)];
        var next = 0;
        var time = stimulus.StartSeconds;
        while (next < times.Length && times[next] <= time)
        {
            next++;
        }

        var value = ValueAt(time);
        for (var cell = 0; cell < levels.Length; cell++)
        {
            // Areas are taken above the cell's first value, which keeps a level stretch exactly level.
            var first = value;
            var end = stimulus.StartSeconds + ((cell + 1) * LagLattice.CellSeconds);
            double area = 0;
            for (; next < times.Length && times[next] <= end; next++)
            {
                area += (times[next] - time) * (value - first + (values[next] - first));
                (time, value) = (times[next], values[next]);
            }

            var last = ValueAt(end);
            area += (end - time) * (value - first + (last - first));
            (time, value) = (end, last);
            levels[cell] = first + (area / 2 / LagLattice.CellSeconds);
        }

        return levels;

        double ValueAt(double seconds)
        {
            if (next == 0 || next == times.Length)
            {
                return values[Math.Max(0, next - 1)];
            }

            var share = (seconds - times[next - 1]) / (times[next] - times[next - 1]);
            return values[next - 1] + (share * (values[next] - values[next - 1]));
        }
    }

    /// <summary>A surrogate: the same changes from cell to cell, begun <paramref name="offsetSeconds"/> later, wrapped around and perhaps negated.</summary>
    public Trace Rotated(double offsetSeconds, int sign)
    {
        var changes = Levels.Length - 1;
        var offset = (int)Math.Round(offsetSeconds / LagLattice.CellSeconds);
        var levels = new double[Levels.Length];
        var unrated = new bool[Levels.Length];
        levels[0] = Levels[0];
        unrated[0] = Unrated[offset % Levels.Length];
        for (var i = 0; i < changes; i++)
        {
            var from = (i + offset) % changes;
            levels[i + 1] = levels[i] + (sign * (Levels[from + 1] - Levels[from]));
            unrated[i + 1] = Unrated[from + 1];
        }

        return new Trace(levels, unrated, StepSeconds);
    }
}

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
