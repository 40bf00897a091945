using Empalign.Analysis.Tables;
using Empalign.Core.Statistics;

namespace Empalign.Analysis.Summaries;

/// <summary>How alike each two methods score the perceivers: the rows of method_correlations.csv, and the same for the mixed models' estimates.</summary>
internal static class MethodCorrelations
{
    public static IEnumerable<MethodCorrelationRow> Of(ScoreColumns scores)
    {
        foreach (var (nu, members) in scores.Families())
        {
            for (var i = 0; i < members.Count; i++)
            {
                for (var j = i + 1; j < members.Count; j++)
                {
                    var correlation = Correlation.Pearson(scores.Columns[members[i]], scores.Columns[members[j]]);
                    yield return new MethodCorrelationRow
                    {
                        Stimulus = scores.Scope,
                        NuSeconds = nu,
                        Measure = scores.Measure,
                        MethodA = scores.Settings[members[i]].Method,
                        MethodB = scores.Settings[members[j]].Method,
                        Count = correlation.Count,
                        Correlation = correlation.Value,
                        Note = correlation.Note,
                    };
                }
            }
        }
    }
}
