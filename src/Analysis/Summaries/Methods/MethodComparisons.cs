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
            var adjusted = PairedTest.HolmAdjusted([.. tests.Select(test => test.P)]);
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

    public static IEnumerable<SummaryNotice> Notices(AnalysisOptions analysis) =>
        !analysis.Methods.Contains(Reference) && analysis.Methods.Distinct().Count() > 1 ? [new SummaryNotice.ReferenceNotRun(Reference)] : [];
}

/// <summary>How alike each two methods score the perceivers: the rows of method_correlations.csv, and the same for the mixed models' estimates.</summary>
internal static class MethodCorrelations
{
    public static IEnumerable<MethodCorrelationRow> Of(ScoreColumns scores) =>
        from family in scores.Families()
        from a in family.Members.Index()
        from b in family.Members.Skip(a.Index + 1)
        let correlation = Correlation.Pearson(scores.Columns[a.Item], scores.Columns[b])
        select new MethodCorrelationRow
        {
            Stimulus = scores.Scope,
            NuSeconds = family.NuSeconds,
            Measure = scores.Measure,
            MethodA = scores.Settings[a.Item].Method,
            MethodB = scores.Settings[b].Method,
            Count = correlation.Count,
            Correlation = correlation.Value,
            Note = correlation.Note,
        };
}
