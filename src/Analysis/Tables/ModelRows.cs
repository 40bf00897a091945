using Empalign.Core.Alignment;

namespace Empalign.Analysis.Tables;

/// <summary>A row of model_coefficients.csv or lag_coefficients.csv: one fixed effect of the study's model.</summary>
public sealed record ModelCoefficientRow
{
    /// <summary>Fisher z, or a lag in seconds.</summary>
    public Measure Outcome { get; init; }

    /// <summary>How the curves were aligned.</summary>
    public AlignmentMethod Method { get; init; }

    /// <summary>The limit on the lag; null for a method that takes none.</summary>
    public double? NuSeconds { get; init; }

    /// <summary>The coefficient's name, as R gives it.</summary>
    public required string Term { get; init; }

    /// <summary>In the outcome's units. A level's is its difference from the first level.</summary>
    public double? Estimate { get; init; }

    /// <summary>Its standard error.</summary>
    public double? Se { get; init; }

    /// <summary>Satterthwaite's degrees of freedom.</summary>
    public double? Df { get; init; }

    /// <summary>The estimate over its standard error.</summary>
    public double? T { get; init; }

    /// <summary>The two-sided p-value.</summary>
    public double? P { get; init; }

    /// <summary>The lower end of the 95% interval of the estimate.</summary>
    public double? CiLow { get; init; }

    /// <summary>Its upper end.</summary>
    public double? CiHigh { get; init; }

    /// <summary>The whole model, random intercepts included, for R's lmer.</summary>
    public required string Formula { get; init; }

    /// <summary>Why a value is missing, and whatever a reader of the row should know.</summary>
    public string? Note { get; init; }

    internal static OutputTable<ModelCoefficientRow> Table { get; } = new OutputTable<ModelCoefficientRow>("model_coefficients.csv", when: run => run.HasModel)
        .Text("outcome", row => row.Outcome.Name())
        .MethodAndNu(row => row.Method, row => row.NuSeconds)
        .Text("term", row => row.Term)
        .Number("estimate", row => row.Estimate)
        .Number("se", row => row.Se)
        .Number("df", row => row.Df)
        .Number("t", row => row.T)
        .Number("p", row => row.P)
        .Number("ci_low", row => row.CiLow)
        .Number("ci_high", row => row.CiHigh)
        .Text("formula", row => row.Formula)
        .Text("note", row => row.Note);

    internal static OutputTable<ModelCoefficientRow> LagTable { get; } = new OutputTable<ModelCoefficientRow>("lag_coefficients.csv", run => run.HasLagModel)
        .Number("nu", row => row.NuSeconds)
        .Text("term", row => row.Term)
        .Number("estimate", row => row.Estimate)
        .Number("se", row => row.Se)
        .Number("ci_low", row => row.CiLow)
        .Number("ci_high", row => row.CiHigh)
        .Number("p", row => row.P)
        .Text("note", row => row.Note);
}

/// <summary>A row of model_tests.csv or lag_tests.csv: the type III F test of one term of the study's model.</summary>
public sealed record ModelTestRow
{
    /// <summary>Fisher z, or a lag in seconds.</summary>
    public Measure Outcome { get; init; }

    /// <summary>How the curves were aligned.</summary>
    public AlignmentMethod Method { get; init; }

    /// <summary>The limit on the lag; null for a method that takes none.</summary>
    public double? NuSeconds { get; init; }

    /// <summary>The main effect or interaction, as R names it.</summary>
    public required string Term { get; init; }

    /// <summary>The number of the term's coefficients that the design can determine.</summary>
    public int? NumeratorDf { get; init; }

    /// <summary>Satterthwaite's degrees of freedom.</summary>
    public double? DenominatorDf { get; init; }

    /// <summary>The test statistic.</summary>
    public double? F { get; init; }

    /// <summary>Its p-value.</summary>
    public double? P { get; init; }

    /// <summary>How many perceivers are in the fit.</summary>
    public int PerceiverCount { get; init; }

    /// <summary>How many stimuli are.</summary>
    public int StimulusCount { get; init; }

    /// <summary>How many ratings are.</summary>
    public int RatingCount { get; init; }

    /// <summary>Why a value is missing, and whatever a reader of the row should know.</summary>
    public string? Note { get; init; }

    /// <summary>Null where nothing was fitted.</summary>
    internal TestScope? Scope { get; init; }

    internal static OutputTable<ModelTestRow> Table { get; } = WithTest(new OutputTable<ModelTestRow>("model_tests.csv", run => run.HasModel)
        .Text("outcome", row => row.Outcome.Name())
        .MethodAndNu(row => row.Method, row => row.NuSeconds));

    internal static OutputTable<ModelTestRow> LagTable { get; } = WithTest(new OutputTable<ModelTestRow>("lag_tests.csv", run => run.HasLagModel)
        .Number("nu", row => row.NuSeconds));

    private static OutputTable<ModelTestRow> WithTest(OutputTable<ModelTestRow> table) => table
        .Text("term", row => row.Term)
        .Number("num_df", row => row.NumeratorDf)
        .Number("den_df", row => row.DenominatorDf)
        .Number("f", row => row.F)
        .Number("p", row => row.P)
        .Number("n_perceivers", row => row.PerceiverCount)
        .Number("n_stimuli", row => row.StimulusCount)
        .Number("n_ratings", row => row.RatingCount)
        .Text("note", row => row.Note);
}

/// <summary>What a term's test is a test of.</summary>
/// <param name="IsOfMeans">Whether it compares the very means that model_means.csv gives for the term. Only then may they be quoted together.</param>
internal sealed record TestScope(bool IsOfMeans)
{
    /// <summary>Where alone it holds, as in "age = 0". Null for a test of the average effect.</summary>
    public string? At { get; init; }

    /// <summary>Whether no rating was made there, or on both sides of it.</summary>
    public bool IsOutsideData { get; init; }

    /// <summary>What it leaves out or takes in, if an empty cell or a confounded term keeps it from being a test of the whole term alone.</summary>
    public string? Restriction { get; init; }

    /// <summary>For the row's note.</summary>
    public string? Caution { get; init; }

    /// <summary>The caution with its remedies, unless it holds so near the average that there is nothing to mend.</summary>
    public string? Warning { get; init; }
}

/// <summary>A row of model_means.csv or lag_means.csv: the estimated marginal mean of one cell of the study's model.</summary>
public sealed record ModelMeanRow
{
    /// <summary>Fisher z, or a lag in seconds.</summary>
    public Measure Outcome { get; init; }

    /// <summary>How the curves were aligned.</summary>
    public AlignmentMethod Method { get; init; }

    /// <summary>The limit on the lag; null for a method that takes none.</summary>
    public double? NuSeconds { get; init; }

    /// <summary>The columns that make the cell. Empty for the overall mean.</summary>
    public required IReadOnlyList<string> Variables { get; init; }

    /// <summary>The cell's level of each.</summary>
    public required IReadOnlyList<string> Levels { get; init; }

    /// <summary>How many perceivers have a rating in the cell.</summary>
    public int PerceiverCount { get; init; }

    /// <summary>Other categories weigh equally, and quantities are at their means.</summary>
    public double? Mean { get; init; }

    /// <summary>Its standard error.</summary>
    public double? Se { get; init; }

    /// <summary>Satterthwaite's degrees of freedom.</summary>
    public double? Df { get; init; }

    /// <summary>The lower end of the 95% interval of the mean.</summary>
    public double? CiLow { get; init; }

    /// <summary>Its upper end.</summary>
    public double? CiHigh { get; init; }

    /// <summary>Why a value is missing, and whatever a reader of the row should know.</summary>
    public string? Note { get; init; }

    /// <summary>The mean as a correlation, if the outcome is Fisher z.</summary>
    public double? R => Outcome == Measure.FisherZ && Mean is { } z ? Math.Tanh(z) : null;

    internal static OutputTable<ModelMeanRow> Table { get; } = WithMean(new OutputTable<ModelMeanRow>("model_means.csv", run => run.HasModel)
        .Text("outcome", row => row.Outcome.Name())
        .MethodAndNu(row => row.Method, row => row.NuSeconds))
        .Number("r", row => row.R)
        .Text("note", row => row.Note);

    internal static OutputTable<ModelMeanRow> LagTable { get; } = WithMean(new OutputTable<ModelMeanRow>("lag_means.csv", run => run.HasLagModel)
        .Number("nu", row => row.NuSeconds))
        .Text("note", row => row.Note);

    private static OutputTable<ModelMeanRow> WithMean(OutputTable<ModelMeanRow> table) => table
        .Text("term", row => string.Join(':', row.Variables))
        .Text("cell", row => string.Join(':', row.Levels))
        .Number("n_perceivers", row => row.PerceiverCount)
        .Number("mean", row => row.Mean)
        .Number("se", row => row.Se)
        .Number("df", row => row.Df)
        .Number("ci_low", row => row.CiLow)
        .Number("ci_high", row => row.CiHigh);
}
