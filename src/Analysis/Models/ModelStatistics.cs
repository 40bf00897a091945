using Empalign.Analysis.Studies;
using Empalign.Analysis.Tables;
using Empalign.Core.Alignment;
using Empalign.Core.Statistics.Crossed;

namespace Empalign.Analysis.Models;

/// <summary>Something that a reader of the model should know.</summary>
/// <param name="Clause">In a researcher's words, to end a sentence.</param>
/// <param name="Fits">The fits of which it holds, or none if it holds of all.</param>
internal sealed record ModelDoubt(string Clause, IReadOnlyList<(Measure Outcome, AlignmentSetting Setting)> Fits);

/// <summary>The study's own model, fitted to each outcome under each setting.</summary>
internal sealed record ModelStatistics
{
    /// <summary>Its fixed effects.</summary>
    public required Formula Formula { get; init; }

    public required IReadOnlyList<ModelCoefficientRow> Coefficients { get; init; }

    public required IReadOnlyList<ModelTestRow> Tests { get; init; }

    /// <summary>For each fit, the cells of each term that has levels, and last those of all such variables together.</summary>
    public required IReadOnlyList<ModelMeanRow> Means { get; init; }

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
            Gaps = fits.Select(fit => fit.Gaps).MaxBy(gaps => gaps.Sum(gap => gap.Names.Count)) ?? [],
            Doubts = [.. doubts.Select(doubt => new ModelDoubt(doubt.Key, doubt.Count() == fits.Length ? [] : [.. doubt]))],
        };
    }

    public static OutcomeModel[] Fit(Formula formula, ScoreTable scores, CancellationToken cancellation) => scores.Map(
        analysed => new ModelDesign(new ModelFrame(formula, scores, analysed)),
        (design, outcome) => new OutcomeModel(design, outcome, cancellation),
        cancellation);
}

/// <summary>The model's fit to one outcome, as rows.</summary>
internal sealed class OutcomeModel
{
    private const string Undetermined = "the design cannot determine this";

    private readonly ModelDesign _design;
    private readonly List<string> _doubts;
    private readonly List<string> _remarks = [];
    private readonly CrossedFit? _fit;

    public OutcomeModel(ModelDesign design, Outcome outcome, CancellationToken cancellation)
    {
        (_design, Outcome, _doubts) = (design, outcome, [.. design.Doubts]);
        _fit = design.Equations is null ? null : Fit(new CrossedCriterion(design.Equations, outcome.At(design.Frame.Ratings)), cancellation);
    }

    public Outcome Outcome { get; }

    /// <summary>−2 × the restricted log-likelihood, if there is a fit.</summary>
    public double? Criterion => _fit?.Criterion;

    /// <summary>What deserves a warning.</summary>
    public IEnumerable<string> Doubts =>
        _doubts.Concat(_design.Tests.SelectMany(test => new[] { _fit is null ? null : test.Scope?.Restriction, test.Scope?.Warning }).OfType<string>());

    public IReadOnlyList<Gap> Gaps => _design.Frame.Gaps;

    public IEnumerable<ModelCoefficientRow> Coefficients() =>
        from column in (_design.Effects?.Names ?? ["(Intercept)", .. _design.Tests.Select(test => test.Label)]).Index()
        let contrast = _fit?.Estimate(_design.Effects!.Coefficient(column.Index))
        select new ModelCoefficientRow
        {
            Outcome = Outcome.Measure,
            Method = Outcome.Setting.Method,
            NuSeconds = Outcome.Setting.NuSeconds,
            Term = column.Item,
            Estimate = contrast?.Estimate,
            Se = contrast?.Se,
            Df = contrast?.Df,
            T = contrast?.T,
            P = contrast?.P,
            CiLow = contrast?.Estimate - contrast?.Margin,
            CiHigh = contrast?.Estimate + contrast?.Margin,
            Formula = _design.FormulaFor(Outcome.Measure),
            Note = Note(contrast),
        };

    public IEnumerable<ModelTestRow> Tests() =>
        from term in _design.Tests
        let test = _fit?.Test(term.Hypothesis!)
        select new ModelTestRow
        {
            Outcome = Outcome.Measure,
            Method = Outcome.Setting.Method,
            NuSeconds = Outcome.Setting.NuSeconds,
            Term = term.Label,
            NumeratorDf = test?.NumeratorDf,
            DenominatorDf = test?.DenominatorDf,
            F = test?.F,
            P = test?.P,
            PerceiverCount = _design.Frame.Perceivers.Count,
            StimulusCount = _design.Frame.Stimuli.Count,
            RatingCount = _design.Frame.Ratings.Length,
            Note = Note(test, test is null ? null : term.Scope?.Restriction, term.Scope?.Caution),
            Scope = term.Scope,
        };

    public IEnumerable<ModelMeanRow> Means() =>
        from cell in _design.Means
        let contrast = _fit?.Estimate(cell.Weights!)
        select new ModelMeanRow
        {
            Outcome = Outcome.Measure,
            Method = Outcome.Setting.Method,
            NuSeconds = Outcome.Setting.NuSeconds,
            Variables = cell.Variables,
            Levels = cell.Levels,
            PerceiverCount = cell.PerceiverCount,
            Mean = contrast?.Estimate,
            Se = contrast?.Se,
            Df = contrast?.Df,
            CiLow = contrast?.Estimate - contrast?.Margin,
            CiHigh = contrast?.Estimate + contrast?.Margin,
            Note = Note(contrast),
        };

    private CrossedFit? Fit(CrossedCriterion criterion, CancellationToken cancellation)
    {
        if (!criterion.HasSpread)
        {
            _doubts.Add("nothing is fitted: the scores do not vary, or the terms give them exactly");
            return null;
        }

        if (CrossedFit.Of(criterion, cancellation) is not { } fit)
        {
            _doubts.Add("the fit did not converge, so it has no numbers. Check for ratings that were entered twice, or use fewer terms");
            return null;
        }

        if (!fit.IsIdentified)
        {
            _doubts.Add("there are too few ratings to tell the random intercepts' variances apart. Use fewer terms");
        }

        if (_design.Intercepts.Where((_, term) => fit.Variances[term] == 0).Select(intercept => intercept.Name).ToList() is { Count: > 0 } flat)
        {
            _remarks.Add($"the variance is estimated as 0 for {Phrase.List(flat)}");
        }

        if (_design.Frame.Stimuli.Count == 1)
        {
            _remarks.Add("there is one stimulus, so the results hold for it alone");
        }

        if (_design.Intercepts.Count == 0)
        {
            _remarks.Add("no random intercept can be estimated, so this is a plain regression, for R's lm");
        }

        return fit;
    }

    private string? Note(object? result, params string?[] cautions)
    {
        string?[] parts = [_fit is not null && result is null ? Undetermined : null, .. cautions, .. _doubts, .. _remarks];
        return string.Join("; ", parts.OfType<string>()) is { Length: > 0 } note ? note : null;
    }
}
