using System.Text.Json;
using Empalign.Analysis.Summaries;
using Empalign.Analysis.Tables;
using Empalign.Core.Alignment;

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
        json.WriteNumber("stride", mixed.SampleStride);
        Measure[] drawn = [Measure.Beta0, Measure.Beta1, Measure.Sigma, Measure.VerticalDistance, Measure.MeanPhaseDistance];
        var tables = new ScopeTables(json, selection, groups.IndexOf, drawn);
        tables.WriteSummaries(mixed.Summaries);
        tables.WriteComparisons(mixed.Comparisons);
        tables.WriteCorrelations(mixed.Correlations);

        var byGroup = mixed.Sample.ToLookup(row => row.Group);
        json.WriteObjects("groups", groups, group =>
        {
            // A perceiver's rows are neighbours, one for each setting.
            List<MixedModelRow[]> perceivers = [.. byGroup[group].Chunk(settings.Length)];
            json.WriteString("name", group);
            json.WriteTexts("dotNames", perceivers.Select(rows => rows[0].Perceiver));
            foreach (var estimate in MixedEstimates.Correlated)
            {
                json.Property(estimate.Name()).List(selection.Settings, s =>
                    json.Series([.. perceivers.Select(rows => rows[s].Value(estimate) ?? double.NaN)]));
            }
        });
        json.WriteEndObject();
    }
}
