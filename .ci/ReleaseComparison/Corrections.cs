using System.Text.RegularExpressions;

namespace Empalign.ReleaseComparison;

/// <summary>Whether one cell of a released table may differ. The row is the release's, by column.</summary>
internal delegate bool Allowance(string file, IReadOnlyDictionary<string, string> row, string column);

/// <summary>A pair whose spline swings off the scale in the first release.</summary>
internal sealed record Swing(string Perceiver, string Stimulus);

/// <summary>The releases' wrong numbers that have been corrected. No other cell may differ, and no row may come, go or move.</summary>
internal static partial class Corrections
{
    private static readonly string[] NotMeasured =
    [
        "perceiver", "stimulus", "group", "method", "method_a", "method_b", "reference", "nu", "neighbour_nu", "measure", "outcome", "covariate",
        "status", "n", "n_stimuli", "coverage", "time", "target",
    ];

    public static Allowance Allowing(List<Swing> refitted) => (file, row, column) =>
        IsTestBlankedByEmptyCell(file, row, column) || IsNoteOnPooledLags(row, column) || refitted.Exists(swing => Feeds(swing, file, row, column));

    /// <summary>The pairs that the first release warned of, whose curves the default spline has refitted since.</summary>
    public static List<Swing> SwingsOf(Release release, string errors) =>
    [
        .. SwingWarning().Matches(release.Version == Release.First ? errors : "")
            .SelectMany(warning => Pair().Matches(warning.Groups["pairs"].Value))
            .Select(pair => new Swing(pair.Groups["perceiver"].Value, pair.Groups["stimulus"].Value)),
    ];

    // 0.2.0 gave no F test of a term that an empty cell touches, where lmerTest gives one.
    private static bool IsTestBlankedByEmptyCell(string file, IReadOnlyDictionary<string, string> row, string column) =>
        file == "model_tests.csv" && row["f"] == "" && column is "num_df" or "den_df" or "f" or "p" or "note";

    // 0.2.0 did not say that the model of the pooled lags understates their differences.
    private static bool IsNoteOnPooledLags(IReadOnlyDictionary<string, string> row, string column) =>
        column == "note" && row.GetValueOrDefault("outcome") == "mean_lag";

    private static bool Feeds(Swing swing, string file, IReadOnlyDictionary<string, string> row, string column)
    {
        var holdsPerceiver = row.GetValueOrDefault("perceiver", swing.Perceiver) == swing.Perceiver;
        var holdsStimulus = row.GetValueOrDefault("stimulus", swing.Stimulus) == swing.Stimulus;

        // One model gives the random effects of all its stimuli.
        return !NotMeasured.Contains(column) && holdsPerceiver && (holdsStimulus || file == "mixed_blups.csv");
    }

    [GeneratedRegex("swings far outside the ratings of (?<pairs>.+?), which distorts")]
    private static partial Regex SwingWarning();

    [GeneratedRegex(@"(?<perceiver>\w+) on (?<stimulus>\w+)")]
    private static partial Regex Pair();
}
