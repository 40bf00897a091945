using System.Text.RegularExpressions;

namespace Empalign.ReleaseComparison;

/// <summary>Whether one cell of a released table may differ. The row is the release's, by column.</summary>
internal delegate bool Allowance(string file, IReadOnlyDictionary<string, string> row, string column);

/// <summary>The release's wrong numbers that have been corrected. No other cell may differ, and no row may come, go or move.</summary>
internal static partial class Corrections
{
    public static readonly Allowance None = (_, _, _) => false;

    private static readonly string[] NotMeasured =
    [
        "perceiver", "stimulus", "group", "method", "method_a", "method_b", "reference", "nu", "neighbour_nu", "measure", "outcome", "covariate",
        "status", "n", "n_stimuli", "coverage", "time", "target",
    ];

    /// <summary>The default spline refits a curve that swings off the scale. That changes the pairs that the release warned of, and what they feed.</summary>
    public static Allowance RefittedSplines(string releaseErrors)
    {
        var pairs = SwingWarning().Matches(releaseErrors)
            .SelectMany(warning => Pair().Matches(warning.Groups["pairs"].Value))
            .Select(pair => (Perceiver: pair.Groups["perceiver"].Value, Stimulus: pair.Groups["stimulus"].Value))
            .ToList();
        return (file, row, column) => !NotMeasured.Contains(column) && pairs.Exists(pair => Feeds(pair.Perceiver, pair.Stimulus, file, row));
    }

    private static bool Feeds(string perceiver, string stimulus, string file, IReadOnlyDictionary<string, string> row)
    {
        var holdsPerceiver = row.GetValueOrDefault("perceiver", perceiver) == perceiver;
        var holdsStimulus = row.GetValueOrDefault("stimulus", stimulus) == stimulus;

        // One model gives the random effects of all its stimuli.
        return holdsPerceiver && (holdsStimulus || file == "mixed_blups.csv");
    }

    [GeneratedRegex("swings far outside the ratings of (?<pairs>.+?), which distorts")]
    private static partial Regex SwingWarning();

    [GeneratedRegex(@"(?<perceiver>\w+) on (?<stimulus>\w+)")]
    private static partial Regex Pair();
}
