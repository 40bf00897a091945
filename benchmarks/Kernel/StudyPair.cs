using System.Globalization;
using Empalign.Analysis.Planning;
using Empalign.Core.Curves;

namespace Empalign.Benchmarks.Kernel;

/// <summary>A smoothed target and perceiver from the synthetic study in tests/fixtures: a 9-point scale, sampled every 2 s.</summary>
internal sealed record StudyPair(double[] Target, double[] Perceiver, Ratings PerceiverRatings, Grid Grid)
{
    public const int Count = 24, Points = 300;

    /// <summary>The step of a 108 s clip, at which ν = 8 s is a band of 22 cells. It is used for every pair, so that all have that band.</summary>
    public const double StepSeconds = 108.0 / (Points - 1);

    /// <summary>The pairs, with the target changing from each to the next, so that none gains from the one before.</summary>
    public static StudyPair[] All { get; } = Load();

    private static StudyPair[] Load()
    {
        var targets = Read("targets.csv").ToDictionary(curve => curve.Key, curve => curve.Ratings);
        var smoothing = new Smoothing(Spline: true);
        return [.. Read("perceivers.csv").OrderBy(curve => curve.Key, StringComparer.Ordinal).Take(Count).Select(perceiver =>
        {
            var target = targets[perceiver.Key.Split(',')[1]];
            var grid = new Grid(target.TimesSeconds[0], target.TimesSeconds[^1], Points);
            return new StudyPair(Resampling.OnGrid(target, grid, smoothing), Resampling.OnGrid(perceiver.Ratings, grid, smoothing), perceiver.Ratings, grid);
        })];
    }

    private static IEnumerable<(string Key, Ratings Ratings)> Read(string resource)
    {
        using var reader = new StreamReader(typeof(StudyPair).Assembly.GetManifestResourceStream(resource)!);
        return reader.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries).Skip(1).Select(line => line.Split(','))
            .GroupBy(cells => string.Join(',', cells[..^2]))
            .Select(rows => (rows.Key, new Ratings(Column(rows, ^2), Column(rows, ^1))));

        static double[] Column(IEnumerable<string[]> rows, Index column) => [.. rows.Select(cells => double.Parse(cells[column], CultureInfo.InvariantCulture))];
    }
}
