using Empalign.Analysis.Methods;
using Empalign.Analysis.Models;
using Empalign.Analysis.Studies;
using Empalign.Analysis.Tables;
using Empalign.Core.Alignment;

namespace Empalign.Report.Wording;

/// <summary>The model's doubts as warnings. Users' text is not escaped.</summary>
internal static class ModelText
{
    public static string Text(this ModelDoubt doubt) => doubt.Fits.Count == 0
        ? $"In the model, {doubt.Clause}."
        : $"In the model of {Phrase.List(doubt.Fits.Select(fit => Fit(fit.Outcome, fit.Setting.Method, fit.Setting.NuSeconds)), 4)}, {doubt.Clause}.";

    /// <summary>Names one outcome under one setting.</summary>
    public static string Fit(Measure outcome, AlignmentMethod method, double? nuSeconds) =>
        $"{outcome.Name()} under {method.Name()}{(nuSeconds is { } nu ? $" at nu = {Phrase.Number(nu)}" : "")}";
}
