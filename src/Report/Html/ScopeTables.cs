using System.Text.Json;
using Empalign.Analysis.Methods;
using Empalign.Report.Tables;

namespace Empalign.Report.Html;

/// <summary>Writes the tables that stimuli and groups of stimuli have in common.</summary>
/// <param name="json">The page's data.</param>
/// <param name="selection">Says which values of ν to keep.</param>
/// <param name="placeOf">The index in the page of a stimulus or group, or −1 to leave it out.</param>
/// <param name="measures">Those that the page draws.</param>
internal sealed class ScopeTables(Utf8JsonWriter json, StudySelection selection, Func<string, int> placeOf, Measure[] measures)
{
    public void WriteSummaries(IEnumerable<SummaryRow> rows) => json.WriteTable(
        "summaries",
        "scope,method,nu,measure,n,value,low,high,box",
        rows.Where(row => Keeps(row.Scope, row.Setting.NuSeconds, row.Measure)),
        row =>
        {
            var summary = row.Summary;
            json.Exact(placeOf(row.Scope)).Setting(row.Setting).Text(row.Measure.Name())
                .Exact(summary.Count).Number(summary.Mean).Number(summary.CiLow).Number(summary.CiHigh).WriteStartArray();
            if (summary.Box is { } box)
            {
                json.Number(box.Min).Number(box.LowWhisker).Number(box.Q1).Number(box.Median).Number(box.Q3).Number(box.HighWhisker).Number(box.Max);
            }

            json.WriteEndArray();
        });

    public void WriteComparisons(IEnumerable<ComparisonRow> rows) => json.WriteTable(
        "comparisons",
        "scope,method,nu,measure,n,value,low,high,p",
        rows.Where(row => row.Test.Count > 0 && Keeps(row.Scope, row.NuSeconds, row.Measure)),
        row => json.Exact(placeOf(row.Scope)).Text(row.Method.Name()).Exact(row.NuSeconds).Text(row.Measure.Name())
            .Exact(row.Test.Count).Number(row.Test.Difference).Number(row.Test.CiLow).Number(row.Test.CiHigh).Number(row.PHolm));

    public void WriteCorrelations(IEnumerable<MethodCorrelationRow> rows) => json.WriteTable(
        "correlations",
        "scope,method,nu,measure,other,value",
        rows.Where(row => row.Correlation.Value is not null && Keeps(row.Stimulus, row.NuSeconds, row.Measure)),
        row => json.Exact(placeOf(row.Stimulus)).Text(row.MethodA.Name()).Exact(row.NuSeconds).Text(row.Measure.Name())
            .Text(row.MethodB.Name()).Number(row.Correlation.Value));

    private bool Keeps(string scope, double? nuSeconds, Measure measure) =>
        measures.Contains(measure) && selection.Holds(nuSeconds) && placeOf(scope) >= 0;
}
