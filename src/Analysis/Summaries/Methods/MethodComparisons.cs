using Empalign.Analysis.Methods;
using Empalign.Analysis.Tables;
using Empalign.Core.Alignment;
using Empalign.Core.Statistics;

namespace Empalign.Analysis.Summaries;

/// <summary>The rows of comparisons.csv and mixed_comparisons.csv. Holm's family is the tests of one scope, ν and measure.</summary>
internal static class MethodComparisons
{
    public const AlignmentMethod Reference = AlignmentMethod.Penalized;

    private static readonly PairedTest NoReference = new(0, null, null, null, null, $"{Reference.Name()} is not among the methods");

    public static IEnumerable<ComparisonRow> Of(ScoreColumns scores)
    {
        foreach (var (nu, members) in scores.Families())
        {
            var reference = members.FindIndex(s => scores.Settings[s].Method == Reference);
            var others = members.FindAll(s => scores.Settings[s].Method != Reference);
            var tests = others.ConvertAll(s => reference < 0 ? NoReference : PairedTest.Of(scores.Columns[s], scores.Columns[members[reference]]));
            var adjusted = PairedTest.HolmAdjusted(tests);
            for (var i = 0; i < others.Count; i++)
            {
                yield return new ComparisonRow
                {
                    Scope = scores.Scope,
                    NuSeconds = nu,
                    Measure = scores.Measure,
                    Method = scores.Settings[others[i]].Method,
                    Reference = Reference,
                    Count = tests[i].Count,
                    Difference = tests[i].Difference,
                    CiLow = tests[i].CiLow,
                    CiHigh = tests[i].CiHigh,
                    P = tests[i].P,
                    PHolm = adjusted[i],
                    Note = tests[i].Note,
                };
            }
        }
    }

    public static IEnumerable<SummaryNotice> Notices(AnalysisOptions analysis)
    {
        if (!analysis.Methods.Contains(Reference) && analysis.Methods.Distinct().Count() > 1)
        {
            yield return new SummaryNotice.ReferenceNotRun(Reference);
        }
    }
}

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
