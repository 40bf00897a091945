using Empalign.Analysis.Methods;
using Empalign.Analysis.Studies;
using Empalign.Core.Alignment;
using Empalign.Core.Statistics;

namespace Empalign.Report.Tables;

/// <summary>A row of method_correlations.csv: how alike two methods score the perceivers of a stimulus, at one ν. Each pair of methods appears once.</summary>
internal sealed record MethodCorrelationRow(
    string Stimulus, double? NuSeconds, Measure Measure, AlignmentMethod MethodA, AlignmentMethod MethodB, Correlation Correlation)
{
    public static IEnumerable<MethodCorrelationRow> Of(ScoreColumns scores)
    {
        foreach (var (nu, members) in scores.Families())
        {
            for (var i = 0; i < members.Count; i++)
            {
                for (var j = i + 1; j < members.Count; j++)
                {
                    int a = members[i], b = members[j];
                    var correlation = Correlation.Pearson(scores.Columns[a], scores.Columns[b]);
                    yield return new MethodCorrelationRow(scores.Scope, nu, scores.Measure, scores.Settings[a].Method, scores.Settings[b].Method, correlation);
                }
            }
        }
    }

    public static void Write(OutputFiles files, IEnumerable<MethodCorrelationRow> rows) =>
        CsvTable.Write(files, "method_correlations.csv", "stimulus,nu,measure,method_a,method_b,n,correlation,note", rows, static (table, row) =>
            table.Text(row.Stimulus).Number(row.NuSeconds).Text(row.Measure.Name()).Text(row.MethodA.Name()).Text(row.MethodB.Name())
                .Number(row.Correlation.Count).Number(row.Correlation.Value).Text(row.Correlation.Note));
}
