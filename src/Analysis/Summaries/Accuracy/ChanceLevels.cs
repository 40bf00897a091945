using Empalign.Analysis.Results;
using Empalign.Analysis.Tables;
using Empalign.Core.Statistics;

namespace Empalign.Analysis.Summaries;

/// <summary>Accuracy against the surrogates: chance_r and excess_z of one alignment, and the rows of chance.csv.</summary>
internal static class ChanceLevels
{
    /// <summary>The r that an unrelated curve would get; null without surrogates.</summary>
    public static double? ChanceR(this SettingResult result) => result.Chance is { } chance ? Math.Tanh(chance.MeanZ) : null;

    /// <summary>Fisher z less its chance level; null without surrogates.</summary>
    public static double? ExcessZ(this SettingResult result) => result.Chance is { } chance ? result.Outcome?.Measures.FisherZ - chance.MeanZ : null;

    public static bool IsAboveChance(this SettingResult result) => result.Chance?.P <= Significance.Level;

    public static IEnumerable<ChanceRow> Of(StimulusScores scores) =>
        from s in Enumerable.Range(0, scores.Totals.Length)
        let setting = scores.Stimulus.Settings[s]
        let totals = scores.Totals[s]
        let excess = totals.ExcessZ
        select new ChanceRow
        {
            Stimulus = scores.Stimulus.Name,
            Method = setting.Method,
            NuSeconds = setting.NuSeconds,
            Count = excess.Count,
            MeanR = Moments.Of(scores.R.Columns[s]).Mean,
            MeanChanceR = totals.ChanceR.Mean,
            MeanExcessZ = excess.Mean,
            CiLow = excess.Mean - excess.Margin,
            CiHigh = excess.Mean + excess.Margin,
            ShareAboveChance = excess.Count > 0 ? totals.AboveChance / excess.Count : null,
            Note = excess.Count < 2 ? EmptyCellNote.TooFewPerceivers(excess.Count) : null,
        };
}
