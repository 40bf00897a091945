using System.Runtime.CompilerServices;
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
