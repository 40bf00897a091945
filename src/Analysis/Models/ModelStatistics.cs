using Empalign.Analysis.Tables;
using Empalign.Core.Alignment;

namespace Empalign.Analysis.Models;

/// <summary>Something that a reader of the model should know.</summary>
/// <param name="Clause">In a researcher's words, to end a sentence.</param>
/// <param name="Fits">The fits of which it holds, or none if it holds of all.</param>
internal sealed record ModelDoubt(string Clause, IReadOnlyList<(Measure Outcome, AlignmentSetting Setting)> Fits)
{
    /// <summary>A limit below the headline's may be too small for the lags, since it is there to show that. Its rows' notes suffice.</summary>
    public bool Concerns(AlignmentSetting headline) =>
        Fits.Count == 0 || Fits.Any(fit => fit.Outcome != Measure.Lag || fit.Setting.NuSeconds >= headline.NuSeconds);

    /// <summary>Whether it tells what the model of the lags, at this limit, sets aside.</summary>
    public bool IsOnlyOfLags(double? nuSeconds) => Fits.All(fit => fit.Outcome == Measure.Lag) && Fits.Any(fit => fit.Setting.NuSeconds == nuSeconds);
}

/// <summary>The study's own model, fitted to each outcome under each setting.</summary>
internal sealed record ModelStatistics
{
    /// <summary>Its fixed effects.</summary>
    public required Formula Formula { get; init; }

    public required List<ModelCoefficientRow> Coefficients { get; init; }

    public required List<ModelTestRow> Tests { get; init; }

    /// <summary>For each fit, the cells of each term that has levels, and last those of all such variables together.</summary>
    public required List<ModelMeanRow> Means { get; init; }

    public required IReadOnlyList<ModelContrastRow> Contrasts { get; init; }

    public required IReadOnlyList<ModelDoubt> Doubts { get; init; }

    public required IReadOnlyList<Gap> Gaps { get; init; }

    public static ModelStatistics Of(Formula formula, ScoreTable scores, CancellationToken cancellation)
    {
        var fits = Fit(formula, scores, cancellation);
        var doubts = fits.SelectMany(fit => fit.Doubts, (fit, clause) => (Clause: clause, Fit: (fit.Outcome.Measure, fit.Outcome.Setting)))
            .GroupBy(doubt => doubt.Clause, doubt => doubt.Fit);
        return new ModelStatistics
        {
            Formula = formula,
            Coefficients = [.. fits.SelectMany(fit => fit.Coefficients())],
            Tests = [.. fits.SelectMany(fit => fit.Tests())],
            Means = [.. fits.SelectMany(fit => fit.Means())],
            Contrasts = [.. fits.Where(fit => fit.Outcome.Measure.IsQuoted()).SelectMany(fit => fit.Contrasts())],
            Gaps = fits.Select(fit => fit.Gaps).MaxBy(gaps => gaps.Sum(gap => gap.Names.Count)) ?? [],
            Doubts = [.. doubts.Select(doubt => new ModelDoubt(doubt.Key, doubt.Count() == fits.Length ? [] : [.. doubt]))],
        };
    }

    public static OutcomeModel[] Fit(Formula formula, ScoreTable scores, CancellationToken cancellation) => scores.Map(
        analysed => new ModelDesign(new ModelFrame(formula, scores, analysed)),
        (design, outcome) => new OutcomeModel(design, outcome, cancellation),
        cancellation);
}
