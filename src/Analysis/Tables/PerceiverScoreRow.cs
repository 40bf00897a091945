using Empalign.Analysis.Methods;
using Empalign.Core.Alignment;
using static System.FormattableString;

namespace Empalign.Analysis.Tables;

/// <summary>A row of perceiver_scores.csv: one perceiver's accuracy over all their stimuli.</summary>
public sealed record PerceiverScoreRow
{
    // More than these are dates or trial numbers, which are better analysed from the rows of alignments.csv.
    private const int MostSessions = 50;
    private const int LongestSessionSuffix = 30;

    /// <summary>Who rated.</summary>
    public required string Perceiver { get; init; }

    /// <summary>How many of their stimuli were usable.</summary>
    public int StimulusCount { get; init; }

    /// <summary>How many stimuli they rated, usable or not.</summary>
    public int RatedCount { get; init; }

    /// <summary>One for each method and ν, in the same order for every perceiver.</summary>
    public required IReadOnlyList<PerceiverScore> Scores { get; init; }

    /// <summary>The same for each session in which they rated, in name order. Empty in a study without sessions.</summary>
    public IReadOnlyList<SessionScores> Sessions { get; init; } = [];

    /// <summary>Set when no stimulus was usable, when a session has none, or when some scores rest on fewer than <see cref="StimulusCount"/>.</summary>
    public string? Note { get; init; }

    /// <summary>Its titles have letters, digits and underscores only, which SPSS, JASP and R all take as they are.</summary>
    internal static OutputTable<PerceiverScoreRow> Table { get; } = new OutputTable<PerceiverScoreRow>("perceiver_scores.csv")
        .Text("perceiver", row => row.Perceiver)
        .Number("n_stimuli", row => row.StimulusCount)
        .Numbers(run => ScoreColumns(run, setting => !setting.GivesTiming(), "", row => row.Scores))
        .Text("note", row => row.Note)
        .Numbers(run => ScoreColumns(run, setting => setting.GivesTiming(), "", row => row.Scores))
        .Numbers(run => run.Sessions.Count <= MostSessions ? SessionColumns(run) : []);

    private static IEnumerable<(string, Func<PerceiverScoreRow, double?>)> SessionColumns(TableShape run)
    {
        foreach (var (session, suffix) in SessionSuffixes(run.Sessions))
        {
            SessionScores? Own(PerceiverScoreRow row) => row.Sessions.FirstOrDefault(scores => scores.Session == session);
            yield return ($"n_stimuli_{suffix}", row => Own(row)?.StimulusCount ?? 0);
            foreach (var column in ScoreColumns(run, _ => true, $"_{suffix}", row => Own(row)?.Scores))
            {
                yield return column;
            }
        }
    }

    private static IEnumerable<(string, Func<PerceiverScoreRow, double?>)> ScoreColumns(
        TableShape run, Func<AlignmentSetting, bool> isChosen, string ending, Func<PerceiverScoreRow, IReadOnlyList<PerceiverScore>?> scoresOf)
    {
        foreach (var (s, setting) in run.Settings.Index().Where(setting => isChosen(setting.Item)))
        {
            var suffix = SettingSuffix(setting) + ending;
            yield return ($"z_{suffix}", row => scoresOf(row)?[s].FisherZ);
            yield return ($"r_{suffix}", row => scoresOf(row)?[s].R);
            if (run.HasSurrogates)
            {
                yield return ($"excess_z_{suffix}", row => scoresOf(row)?[s].ExcessZ);
            }

            if (setting.GivesTiming())
            {
                yield return ($"lag_{suffix}", row => scoresOf(row)?[s].LagSeconds);
            }
        }
    }

    /// <summary>penalized_2p5 for ν = 2.5.</summary>
    private static string SettingSuffix(AlignmentSetting setting) => setting.NuSeconds is { } nu
        ? Invariant($"{setting.Method.Name()}_{Math.Abs(nu):g12}").Replace('.', 'p').Replace('-', 'm').Replace("+", "", StringComparison.Ordinal)
        : setting.Method.Name();

    /// <summary>week_1 for "week 1". Sessions that would share a suffix, in either case, are numbered.</summary>
    private static IEnumerable<(string Session, string Suffix)> SessionSuffixes(IReadOnlyList<string> sessions)
    {
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (var session in sessions)
        {
            var plain = string.Concat(session.Take(LongestSessionSuffix).Select(character => char.IsLetterOrDigit(character) ? character : '_'));
            var suffix = plain;
            for (var number = 2; !taken.Add(suffix); number++)
            {
                suffix = $"{plain}_{number}";
            }

            yield return (session, suffix);
        }
    }
}

/// <summary>The columns of perceiver_scores.csv that belong to one method and ν.</summary>
public sealed record PerceiverScore
{
    /// <summary>How the curves were aligned.</summary>
    public AlignmentMethod Method { get; init; }

    /// <summary>The limit on the lag; null for a method that takes none.</summary>
    public double? NuSeconds { get; init; }

    /// <summary>The mean Fisher z over the perceiver's usable stimuli; null when there are none.</summary>
    public double? FisherZ { get; init; }

    /// <summary>The correlation whose Fisher z that is.</summary>
    public double? R { get; init; }

    /// <summary>The mean of <see cref="AlignmentRow.ExcessZ"/>; null without surrogates.</summary>
    public double? ExcessZ { get; init; }

    /// <summary>Under `bayes`, the perceiver's lag as <see cref="PerceiverTimingRow"/> has it, or its mean over their sessions.</summary>
    public double? LagSeconds { get; init; }
}

/// <summary>The columns of perceiver_scores.csv that belong to one session.</summary>
public sealed record SessionScores
{
    /// <summary>The session's name.</summary>
    public required string Session { get; init; }

    /// <summary>How many of the perceiver's stimuli were usable in it.</summary>
    public int StimulusCount { get; init; }

    /// <summary>How many they rated in it, usable or not.</summary>
    public int RatedCount { get; init; }

    /// <summary>One for each method and ν, as in <see cref="PerceiverScoreRow.Scores"/>.</summary>
    public required IReadOnlyList<PerceiverScore> Scores { get; init; }
}
