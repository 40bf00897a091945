using System.Text.Json;
using Empalign.Analysis.Methods;
using Empalign.Analysis.Tables;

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
        rows.Where(row => Keeps(row.Scope, row.NuSeconds, row.Measure)),
        row => json.Exact(placeOf(row.Scope)).Setting(row.Method, row.NuSeconds).Text(row.Measure.Name())
            .Exact(row.Count).Number(row.Mean).Number(row.CiLow).Number(row.CiHigh)
            .Numbers(row.Count > 0 ? [row.Min, row.LowWhisker, row.Q1, row.Median, row.Q3, row.HighWhisker, row.Max] : []));

    public void WriteComparisons(IEnumerable<ComparisonRow> rows) => json.WriteTable(
        "comparisons",
        "scope,method,nu,measure,n,value,low,high,p",
        rows.Where(row => row.Count > 0 && Keeps(row.Scope, row.NuSeconds, row.Measure)),
        row => json.Exact(placeOf(row.Scope)).Setting(row.Method, row.NuSeconds).Text(row.Measure.Name())
            .Exact(row.Count).Number(row.Difference).Number(row.CiLow).Number(row.CiHigh).Number(row.PHolm));

    public void WriteCorrelations(IEnumerable<MethodCorrelationRow> rows) => json.WriteTable(
        "correlations",
        "scope,method,nu,measure,other,value",
        rows.Where(row => row.Correlation is not null && Keeps(row.Stimulus, row.NuSeconds, row.Measure)),
        row => json.Exact(placeOf(row.Stimulus)).Setting(row.MethodA, row.NuSeconds).Text(row.Measure.Name())
            .Text(row.MethodB.Name()).Number(row.Correlation));

    private bool Keeps(string scope, double? nuSeconds, Measure measure) =>
        measures.Contains(measure) && selection.Holds(nuSeconds) && placeOf(scope) >= 0;
}
