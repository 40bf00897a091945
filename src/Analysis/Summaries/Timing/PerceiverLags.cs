using Empalign.Analysis.Methods;
using Empalign.Analysis.Results;
using Empalign.Analysis.Tables;
using Empalign.Core.Timing;

namespace Empalign.Analysis.Summaries;

/// <summary>The rows of perceiver_timing.csv, and the same lags in those of perceiver_scores.csv.</summary>
internal static class PerceiverLags
{
    private const string DoubtNote = "a lag is in doubt: see perceiver_timing.csv";

    /// <summary>By perceiver, then session, then ν.</summary>
    public static IEnumerable<PerceiverTimingRow> Rows(StudyTiming timing) =>
        from rater in timing.Raters.Index()
        from atNu in timing.ByNu
        let found = atNu.Lags[rater.Index]
        select new PerceiverTimingRow
        {
            Perceiver = rater.Item.Perceiver,
            Session = rater.Item.Session,
            NuSeconds = atNu.NuSeconds,
            StimulusCount = found.PairCount,
            Lag = found.Lag,
            Doubt = found.Doubt,
        };

    /// <param name="rows">One for each of the study's perceivers, in the order of the output.</param>
    /// <param name="timing">The same study's.</param>
    public static IEnumerable<PerceiverScoreRow> AddedTo(IEnumerable<PerceiverScoreRow> rows, StudyTiming timing)
    {
        using var lags = Rows(timing).GetEnumerator();
        var hasMore = lags.MoveNext();
        foreach (var row in rows)
        {
            List<PerceiverTimingRow> own = [];
            for (; hasMore && lags.Current.Perceiver == row.Perceiver; hasMore = lags.MoveNext())
            {
                own.Add(lags.Current);
            }

            yield return AddedTo(row, own.FindAll(lag => HasUsableStimulus(row, lag.Session)));
        }
    }

    // Pooling takes in every aligned pair, so it gives a lag even to someone whose pairs are all kept out of the statistics.
    private static bool HasUsableStimulus(PerceiverScoreRow row, string? session) =>
        row.StimulusCount > 0 && !row.Sessions.Any(own => own.Session == session && own.StimulusCount == 0);

    private static PerceiverScoreRow AddedTo(PerceiverScoreRow row, List<PerceiverTimingRow> lags)
    {
        var isInDoubt = lags.Exists(lag => lag.Doubt is not (LagDoubt.None or LagDoubt.NoRating));
        return row with
        {
            Scores = AddedTo(row.Scores, lags),
            Sessions = [.. row.Sessions.Select(own => own with { Scores = AddedTo(own.Scores, lags.FindAll(lag => lag.Session == own.Session)) })],
            Note = isInDoubt ? string.Join("; ", new[] { row.Note, DoubtNote }.OfType<string>()) : row.Note,
        };
    }

    private static PerceiverScore[] AddedTo(IReadOnlyList<PerceiverScore> scores, List<PerceiverTimingRow> lags) =>
    [
        .. scores.Select(score => score.Method.Descriptor().GivesTiming
            ? score with { LagSeconds = lags.Where(lag => lag.NuSeconds == score.NuSeconds).Average(lag => lag.Lag?.MeanSeconds) }
            : score),
    ];
}
