using Empalign.Analysis.Studies;
using Empalign.Analysis.Tables;
using Empalign.Core.Statistics;
using Empalign.Core.Statistics.Crossed;
using Empalign.Core.Timing;

namespace Empalign.Analysis.Models;

/// <summary>What came of fitting one outcome.</summary>
/// <param name="Fit">Null if there are no numbers, which a doubt then explains.</param>
/// <param name="Doubts">Clauses, as in <see cref="ModelDoubt"/>.</param>
internal sealed record OutcomeFit(CrossedFit? Fit, IReadOnlyList<string> Doubts)
{
    /// <summary>If some rows were set aside: the fixed effects of the others. Only a sum that those determine gets numbers.</summary>
    public FixedBasis? Estimable { get; init; }

    /// <summary>False if the marginal means would lie beyond the rows that were not set aside.</summary>
    public bool HasMeans { get; init; } = true;

    public Contrast? Estimate(double[]? weights) => weights is not null && IsEstimable(weights) ? Fit?.Estimate(weights) : null;

    public JointTest? Test(List<double[]>? hypothesis) => hypothesis is not null && hypothesis.TrueForAll(IsEstimable) ? Fit?.Test(hypothesis) : null;

    private bool IsEstimable(double[] weights) => Estimable is null || Estimable.OnBasis(weights) is not null;
}

/// <summary>The model's fit to one outcome, as rows.</summary>
internal sealed class OutcomeModel
{
    /// <summary>It ends the notes of `mean_lag`. Version 0.2.0 wrote them without it.</summary>
    public const string OnPooledLags = "pooling makes these differences too small. Report those of lag_coefficients.csv";

    private const string Undetermined = "the design cannot determine this";

    private readonly ModelDesign _design;
    private readonly OutcomeFit _result;
    private readonly List<string> _doubts;
    private readonly List<string> _remarks;

    public OutcomeModel(ModelDesign design, Outcome outcome, CancellationToken cancellation)
    {
        (_design, Outcome) = (design, outcome);
        _result = (design.Equations, outcome.Evidence) switch
        {
            (null, _) => new OutcomeFit(null, []),
            (_, { } evidence) => LagModel.Fit(design, LagLattice.Within(outcome.Setting.NuSeconds.GetValueOrDefault()), evidence, cancellation),
            ({ } equations, _) => Fit(new CrossedCriterion(equations, outcome.At(design.Frame.Ratings)), cancellation),
        };
        _doubts = [.. design.Doubts, .. _result.Doubts];
        _remarks = _result.Fit is { } fit ? [.. RemarksOn(fit)] : [];
    }

    public Outcome Outcome { get; }

    /// <summary>−2 × the restricted log-likelihood, if there is a fit.</summary>
    public double? Criterion => _result.Fit?.Criterion;

    /// <summary>What deserves a warning.</summary>
    public IEnumerable<string> Doubts =>
        _doubts.Concat(_design.Tests.SelectMany(test => new[] { _result.Fit is null ? null : test.Scope?.Restriction, test.Scope?.Warning }).OfType<string>());

    public IReadOnlyList<Gap> Gaps => _design.Frame.Gaps;

    public IEnumerable<ModelCoefficientRow> Coefficients() =>
        from column in (_design.Effects?.Names ?? ["(Intercept)", .. _design.Tests.Select(test => test.Label)]).Index()
        let contrast = _result.Estimate(_design.Effects?.Coefficient(column.Index))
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
            CiLow = contrast?.Low,
            CiHigh = contrast?.High,
            Formula = _design.FormulaFor(Outcome.Measure),
            Note = Note(contrast),
        };

    public IEnumerable<ModelTestRow> Tests() =>
        from term in _design.Tests
        let test = _result.Test(term.Hypothesis)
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
        let contrast = _result.HasMeans ? _result.Estimate(cell.Weights) : null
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
            CiLow = contrast?.Low,
            CiHigh = contrast?.High,
            Note = Note(contrast),
        };

    public IEnumerable<ModelContrastRow> Contrasts() => _design.Comparisons.SelectMany(ContrastsOf);

    private IEnumerable<ModelContrastRow> ContrastsOf(LevelComparison family)
    {
        var contrasts = family.Differences.ConvertAll(difference => _result.Estimate(difference.Weights));
        var adjusted = PairedTest.HolmAdjusted(contrasts.ConvertAll(contrast => contrast?.P));

        // A lag's fit counts its scatter among its variances, but for the least that it can be.
        var residualVariance = Outcome.Evidence is null ? _result.Fit?.ResidualVariance : LagRegression.LeastScatter;
        var totalSd = Math.Sqrt((_result.Fit?.Variances.Sum() + residualVariance).GetValueOrDefault());
        return contrasts.Select((contrast, i) => new ModelContrastRow
        {
            Outcome = Outcome.Measure,
            Method = Outcome.Setting.Method,
            NuSeconds = Outcome.Setting.NuSeconds,
            Term = family.Variable,
            Within = family.Within,
            Contrast = family.Differences[i].Name,
            Estimate = contrast?.Estimate,
            Se = contrast?.Se,
            Df = contrast?.Df,
            T = contrast?.T,
            P = contrast?.P,
            PHolm = adjusted[i],
            CiLow = contrast?.Low,
            CiHigh = contrast?.High,
            D = contrast?.Estimate / totalSd,
            Note = Note(contrast),
        });
    }

    private static OutcomeFit Fit(CrossedCriterion criterion, CancellationToken cancellation)
    {
        if (!criterion.HasSpread)
        {
            return new OutcomeFit(null, ["nothing is fitted: the scores do not vary, or the terms give them exactly"]);
        }

        return CrossedFit.Of(criterion, cancellation) switch
        {
            null => new OutcomeFit(null, ["the fit did not converge, so it has no numbers. Check for ratings that were entered twice, or use fewer terms"]),
            { IsIdentified: false } fit => new OutcomeFit(fit, ["there are too few ratings to tell the random intercepts' variances apart. Use fewer terms"]),
            var fit => new OutcomeFit(fit, []),
        };
    }

    private IEnumerable<string> RemarksOn(CrossedFit fit)
    {
        if (_design.Intercepts.Where((_, term) => fit.Variances[term] == 0).Select(intercept => intercept.Name).ToList() is { Count: > 0 } flat)
        {
            yield return $"the variance is estimated as 0 for {Phrase.List(flat)}";
        }

        if (_design.Frame.Stimuli.Count == 1)
        {
            yield return "there is one stimulus, so the results hold for it alone";
        }

        if (_design.Intercepts.Count == 0)
        {
            yield return "no random intercept can be estimated, so this is a plain regression" + (Outcome.Evidence is null ? ", for R's lm" : "");
        }

        if (Outcome.Measure == Measure.MeanLag)
        {
            yield return OnPooledLags;
        }
    }

    private string? Note(object? result, params string?[] cautions)
    {
        var isUndetermined = result is null && _result is { Fit: not null, Estimable: null };
        string?[] parts = [isUndetermined ? Undetermined : null, .. cautions, .. _doubts, .. _remarks];
        return string.Join("; ", parts.OfType<string>()) is { Length: > 0 } note ? note : null;
    }
}
