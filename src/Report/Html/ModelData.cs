using System.Text.Json;
using Empalign.Analysis.Methods;
using Empalign.Analysis.Models;
using Empalign.Analysis.Tables;

namespace Empalign.Report.Html;

/// <summary>Writes the study's own model for the page, one fit at a time.</summary>
internal static class ModelData
{
    private const int MostTerms = 64;
    private const int MostCellsInFigure = 48;
    private const int MostCellsInFit = 200;

    public static void Write(Utf8JsonWriter json, ModelStatistics model, StudySelection selection)
    {
        var formula = model.Formula;
        json.WriteStartObject("model");
        json.WriteNumber("termCount", formula.Terms.Count);
        json.WriteTable("terms", "label,columns,interacts", formula.Terms.Take(MostTerms), term => json
            .Text(formula.Label(term))
            .Texts(term.Predictors.Select(index => formula.Predictors[index].Column))
            .Flag(formula.Terms.Any(other => other != term && other.Contains(term))));

        var tests = model.Tests.ToLookup(row => (row.Outcome, row.Method, row.NuSeconds));
        var means = model.Means.ToLookup(row => (row.Outcome, row.Method, row.NuSeconds));
        var contrasts = model.Contrasts.ToLookup(row => (row.Outcome, row.Method, row.NuSeconds));
        var fits = model.Coefficients
            .Where(row => row.Outcome.IsQuoted() && selection.Holds(row.NuSeconds))
            .GroupBy(row => (row.Outcome, row.Method, row.NuSeconds));
        json.WriteObjects("fits", fits, fit =>
        {
            WriteCoefficients(json, [.. fit]);
            json.WriteTable("tests", "df1,df2,f,p,ofMeans,at,outsideData,restricted,note", tests[fit.Key].Take(MostTerms), row => json
                .Exact(row.NumeratorDf).Number(row.DenominatorDf).Number(row.F).Number(row.P)
                .Flag(row.Scope is { IsOfMeans: true }).Text(row.Scope?.At).Flag(row.Scope is { IsOutsideData: true }).Flag(row.Scope?.Restriction is not null)
                .Text(row.Note == fit.First().Note ? null : row.Note));
            var ofLags = model.Doubts.Where(doubt => fit.Key.Outcome == Measure.Lag && doubt.IsOnlyOfLags(fit.Key.NuSeconds));
            json.WriteTexts("withheld", ofLags.Select(doubt => doubt.Clause));
            json.WriteNumber("contrastCount", contrasts[fit.Key].Count());
            json.WriteTable("contrasts", "term,within,contrast,value,low,high,pHolm,d", contrasts[fit.Key].Take(MostTerms), row => json
                .Text(row.Term).Text(row.Within).Text(row.Contrast).Number(row.Estimate).Number(row.CiLow).Number(row.CiHigh).Number(row.PHolm).Number(row.D));
            json.WriteObjects("means", SetsThatFit(means[fit.Key]), cells => WriteMeans(json, cells));
        });
        json.WriteEndObject();
    }

    private static void WriteCoefficients(Utf8JsonWriter json, List<ModelCoefficientRow> rows)
    {
        json.WriteString("measure", rows[0].Outcome.Name());
        json.WriteString("method", rows[0].Method.Name());
        json.Property("nu").Exact(rows[0].NuSeconds);
        json.WriteString("formula", rows[0].Formula);
        json.WriteString("note", rows[0].Note);
        json.WriteNumber("coefficientCount", rows.Count);
        json.WriteTable("coefficients", "term,value,low,high,p", rows.Take(MostTerms), row =>
            json.Text(row.Term).Number(row.Estimate).Number(row.CiLow).Number(row.CiHigh).Number(row.P));
    }

    private static void WriteMeans(Utf8JsonWriter json, List<ModelMeanRow> cells)
    {
        json.WriteTexts("columns", cells[0].Variables);
        json.WriteTable("cells", "levels,n,value,low,high", cells, row =>
            json.Texts(row.Levels).Exact(row.PerceiverCount).Number(row.Mean).Number(row.CiLow).Number(row.CiHigh));
    }

    private static IEnumerable<List<ModelMeanRow>> SetsThatFit(IEnumerable<ModelMeanRow> rows)
    {
        var room = MostCellsInFit;
        foreach (var cells in rows.GroupBy(row => string.Join('\0', row.Variables)).Select(cells => cells.ToList()))
        {
            if (cells.Count <= Math.Min(room, MostCellsInFigure))
            {
                room -= cells.Count;
                yield return cells;
            }
        }
    }
}
