using Empalign.Analysis.Tables;
using Empalign.Core.Statistics;

namespace Empalign.Analysis.Summaries;

/// <summary>The rows of summary.csv and mixed_summary.csv: means, intervals and quartiles over perceivers.</summary>
internal static class Descriptives
{
    public static IEnumerable<SummaryRow> Of(ScoreColumns scores) =>
        from setting in scores.Settings.Index()
        let summary = Summary.Of(scores.Columns[setting.Index])
        select new SummaryRow
        {
            Scope = scores.Scope,
            Method = setting.Item.Method,
            NuSeconds = setting.Item.NuSeconds,
            Measure = scores.Measure,
            Count = summary.Count,
            Mean = summary.Mean,
            Sd = summary.Sd,
            CiLow = summary.CiLow,
            CiHigh = summary.CiHigh,
            Q1 = summary.Box?.Q1,
            Median = summary.Box?.Median,
            Q3 = summary.Box?.Q3,
            Min = summary.Box?.Min,
            Max = summary.Box?.Max,
            LowWhisker = summary.Box?.LowWhisker,
            HighWhisker = summary.Box?.HighWhisker,
            Note = summary.Note,
        };
}
