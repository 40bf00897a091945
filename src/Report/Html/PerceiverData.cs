using System.Text.Json;
using Empalign.Analysis.Results;
using Empalign.Analysis.Summaries;
using Empalign.Analysis.Tables;
using Empalign.Core.Timing;

namespace Empalign.Report.Html;

/// <summary>Writes the table of perceivers, and their lags.</summary>
internal static class PerceiverData
{
    private const int MostPlottedLags = 600;

    public static void Write(Utf8JsonWriter json, RunResults run, StudyStatistics statistics, StudySelection selection)
    {
        json.WriteNumber("listableCount", statistics.ListableCount);
        json.WriteTable("listed", "perceiver,session,rated,usable,still,firstMove,hardlyMoved,startedLate", statistics.Listed, listed =>
        {
            json.Text(listed.Perceiver).Text(listed.Session).Exact(listed.RatedCount).Exact(listed.UsableCount);
            json.Number(listed.Activity.ShareStill).Number(listed.Activity.FirstMoveSeconds);
            json.Flag(listed.Activity.HardlyMoved).Flag(listed.Activity.StartedLate);
        });
        json.Property("listedR").List(selection.Settings, s => json.Series([.. statistics.Listed.Select(listed => listed.R[s])]));
        json.WriteTexts("doubts", Enum.GetValues<LagDoubt>().Select(doubt => new PerceiverTimingRow { Perceiver = "", Doubt = doubt }.Note ?? ""));
        json.WriteObjects("timing", statistics.Timing.Index().Where(atNu => selection.Holds(atNu.Item.NuSeconds)), atNu =>
        {
            var lags = run.Timing!.ByNu[atNu.Index];
            WriteSummary(json, atNu.Item);
            json.WriteTable("listed", "lag,low,high,doubt", statistics.Listed, listed => WriteLag(json, lags.Lags[listed.Place]));
            WriteInOrder(json, run.Timing, lags);
        });
    }

    private static void WriteSummary(Utf8JsonWriter json, TimingSummary summary)
    {
        json.WriteNumber("nu", summary.NuSeconds);
        json.WriteNumber("raterCount", summary.RaterCount);
        json.WriteNumber("followingCount", summary.FollowingCount);
        json.WriteNumber("nearLimitCount", summary.CountOf(LagDoubt.NearLimit));
        json.WriteNumber("stillCount", summary.CountOf(LagDoubt.TooLittleMovement));
        json.WriteBoolean("nobodyFollows", summary.NobodyFollows);
        json.WriteBoolean("pressesOnLimit", summary.PressesOnLimit);
        json.Property("quartiles").Numbers(summary.Quartiles?.Q1, summary.Quartiles?.Median, summary.Quartiles?.Q3);
    }

    /// <summary>Evenly spaced ranks keep the shape of the whole, and both its ends.</summary>
    private static void WriteInOrder(Utf8JsonWriter json, StudyTiming timing, RaterLags atNu)
    {
        var lags = atNu.Lags;
        var places = Enumerable.Range(0, lags.Length).Where(place => lags[place].Lag is not null).OrderBy(place => lags[place].Lag?.MeanSeconds).ToList();
        json.WriteNumber("lagCount", places.Count);
        json.WriteTable("inOrder", "perceiver,session,lag,low,high,doubt", Spread.Of(places, MostPlottedLags), place =>
            WriteLag(json.Text(timing.Raters[place].Perceiver).Text(timing.Raters[place].Session), lags[place]));
    }

    private static void WriteLag(Utf8JsonWriter json, RaterLag rater) =>
        json.Number(rater.Lag?.MeanSeconds).Number(rater.Lag?.LowSeconds).Number(rater.Lag?.HighSeconds).Exact((int)rater.Doubt);
}
