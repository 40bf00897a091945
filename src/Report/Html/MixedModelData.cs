using System.Text.Json;
using Empalign.Core.Alignment;
using Empalign.Report.Tables;

namespace Empalign.Report.Html;

/// <summary>Writes the mixed models' data for the page.</summary>
internal static class MixedModelData
{
    private const int MostCells = 1_800;

    public static void Write(Utf8JsonWriter json, MixedModelStatistics mixed, AlignmentSetting[] settings, StudySelection selection)
    {
        var all = mixed.Summaries.Select(row => row.Scope).Distinct().ToList();
        var groups = Spread.Of(all, MostCells / selection.Settings.Length);
        json.WriteStartObject("mixed");
        json.WriteNumber("groupCount", all.Count);
        json.WriteNumber("fitCount", mixed.FitCount);
        json.WriteNumber("boundaryCount", mixed.BoundaryCount);
        json.WriteNumber("stride", mixed.RowStride);
        var tables = new ScopeTables(json, selection, groups.IndexOf, [Measure.Beta0, Measure.Beta1, Measure.Sigma, Measure.VerticalDistance, Measure.MeanPhaseDistance]);
        tables.WriteSummaries(mixed.Summaries);
        tables.WriteComparisons(mixed.Comparisons);

        var byGroup = mixed.Rows.ToLookup(row => row.Group);
        List<MethodCorrelationRow> correlations = [];
        json.WriteStartArray("groups");
        foreach (var group in groups)
        {
            // A perceiver's rows are neighbours, one for each setting.
            List<MixedModelRow> rows = [.. byGroup[group]];
            json.WriteStartObject();
            json.WriteString("name", group);
            json.WriteTexts("dotNames", rows.Where((_, i) => i % settings.Length == 0).Select(row => row.Perceiver));
            foreach (var estimate in new[] { Measure.Beta0, Measure.Beta1, Measure.Sigma })
            {
                var scores = ScoreColumns.Missing(group, estimate, settings, rows.Count / settings.Length);
                for (var i = 0; i < rows.Count; i++)
                {
                    scores.Columns[i % settings.Length][i / settings.Length] = rows[i].Value(estimate) ?? double.NaN;
                }

                correlations.AddRange(MethodCorrelationRow.Of(scores));
                json.WriteStartArray(estimate.Name());
                Array.ForEach(selection.Settings, s => json.Series(scores.Columns[s]));
                json.WriteEndArray();
            }

            json.WriteEndObject();
        }

        json.WriteEndArray();
        tables.WriteCorrelations(correlations);
        json.WriteEndObject();
    }
}
