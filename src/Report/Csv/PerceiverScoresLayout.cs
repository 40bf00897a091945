using Empalign.Analysis.Methods;
using Empalign.Analysis.Tables;
using Empalign.Core.Alignment;

namespace Empalign.Report.Csv;

/// <summary>The columns of perceiver_scores.csv. Their names have letters, digits and underscores only, which SPSS, JASP and R all take as they are.</summary>
internal static class PerceiverScoresLayout
{
    // More than these are dates or trial numbers, which are better analysed from the rows of alignments.csv.
    private const int MostSessions = 50;
    private const int LongestSessionSuffix = 30;

    public static CsvLayout<PerceiverScoreRow> Of(IReadOnlyList<AlignmentSetting> settings, bool withChance, IReadOnlyList<string> sessions)
    {
        var layout = new CsvLayout<PerceiverScoreRow>("perceiver_scores.csv")
            .Text("perceiver", row => row.Perceiver)
            .Number("n_stimuli", row => row.StimulusCount);

        // Scripts may count on the place of `note`, so the columns of `bayes` follow it.
        var byBayes = settings.Index().ToLookup(setting => setting.Item.Method == AlignmentMethod.Bayes);
        AddScores(byBayes[false], "", row => row.Scores);
        layout.Text("note", row => row.Note);
        AddScores(byBayes[true], "", row => row.Scores);
        foreach (var (session, suffix) in SessionSuffixes(sessions.Count <= MostSessions ? sessions : []))
        {
            SessionScores? Own(PerceiverScoreRow row) => row.Sessions.FirstOrDefault(scores => scores.Session == session);
            layout.Number($"n_stimuli_{suffix}", row => Own(row)?.StimulusCount ?? 0);
            AddScores(settings.Index(), $"_{suffix}", row => Own(row)?.Scores);
        }

        return layout;

        void AddScores(
            IEnumerable<(int, AlignmentSetting)> chosen, string ending, Func<PerceiverScoreRow, IReadOnlyList<PerceiverScore>?> scoresOf)
        {
            foreach (var (s, setting) in chosen)
            {
                var suffix = SettingSuffix(setting);
                layout
                    .Number($"z_{suffix}{ending}", row => scoresOf(row)?[s].FisherZ)
                    .Number($"r_{suffix}{ending}", row => scoresOf(row)?[s].R)
                    .When(withChance, chance => chance.Number($"excess_z_{suffix}{ending}", row => scoresOf(row)?[s].ExcessZ))
                    .When(setting.Method == AlignmentMethod.Bayes, timing => timing.Number($"lag_{suffix}{ending}", row => scoresOf(row)?[s].LagSeconds));
            }
        }
    }

    /// <summary>penalized_2p5 for ν = 2.5.</summary>
    private static string SettingSuffix(AlignmentSetting setting) => setting.NuSeconds is { } nu
        ? $"{setting.Method.Name()}_{CsvWriter.Format(nu).Replace('.', 'p').Replace('-', 'm').Replace("+", "", StringComparison.Ordinal)}"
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
