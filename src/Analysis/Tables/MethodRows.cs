using Empalign.Analysis.Methods;
using Empalign.Core.Alignment;

namespace Empalign.Analysis.Tables;

/// <summary>A row of comparisons.csv or mixed_comparisons.csv: the paired t-test of one method against the reference.</summary>
public sealed record ComparisonRow
{
    /// <summary>The stimulus or, in mixed_comparisons.csv, the group of stimuli.</summary>
    public required string Scope { get; init; }

    /// <summary>The reference's ν, and the method's too if it takes one.</summary>
    public double? NuSeconds { get; init; }

    /// <summary>What is compared.</summary>
    public Measure Measure { get; init; }

    /// <summary>The method that is tested.</summary>
    public AlignmentMethod Method { get; init; }

    /// <summary>The method that it is tested against.</summary>
    public AlignmentMethod Reference { get; init; }

    /// <summary>How many perceivers have both values.</summary>
    public int Count { get; init; }

    /// <summary>The mean of method minus reference.</summary>
    public double? Difference { get; init; }

    /// <summary>The lower end of the 95% t interval of the difference, not adjusted.</summary>
    public double? CiLow { get; init; }

    /// <summary>Its upper end.</summary>
    public double? CiHigh { get; init; }

    /// <summary>The two-sided p-value.</summary>
    public double? P { get; init; }

    /// <summary>The p-value after Holm's adjustment, among the rows of one scope, ν and measure.</summary>
    public double? PHolm { get; init; }

    /// <summary>Why a value is missing, if one is.</summary>
    public string? Note { get; init; }

    internal static OutputTable<ComparisonRow> Table { get; } = WithColumns(new("comparisons.csv"), "stimulus");

    internal static OutputTable<ComparisonRow> MixedTable { get; } = WithColumns(new("mixed_comparisons.csv", when: run => run.HasGroups), "group");

    private static OutputTable<ComparisonRow> WithColumns(OutputTable<ComparisonRow> table, string scopeTitle) => table
        .Text(scopeTitle, row => row.Scope)
        .Number("nu", row => row.NuSeconds)
        .Text("measure", row => row.Measure.Name())
        .Text("method", row => row.Method.Name())
        .Text("reference", row => row.Reference.Name())
        .Number("n", row => row.Count)
        .Number("difference", row => row.Difference)
        .Number("ci_low", row => row.CiLow)
        .Number("ci_high", row => row.CiHigh)
        .Number("p", row => row.P)
        .Number("p_holm", row => row.PHolm)
        .Text("note", row => row.Note);
}

/// <summary>A row of method_correlations.csv: how alike two methods score the perceivers. Each pair of methods appears once at each ν.</summary>
public sealed record MethodCorrelationRow
{
    /// <summary>What was rated.</summary>
    public required string Stimulus { get; init; }

    /// <summary>The ν of whichever of the two take one; null when no method of the run does.</summary>
    public double? NuSeconds { get; init; }

    /// <summary>What is correlated.</summary>
    public Measure Measure { get; init; }

    /// <summary>One method.</summary>
    public AlignmentMethod MethodA { get; init; }

    /// <summary>The other.</summary>
    public AlignmentMethod MethodB { get; init; }

    /// <summary>How many perceivers have both values.</summary>
    public int Count { get; init; }

    /// <summary>Pearson's correlation, given three or more perceivers.</summary>
    public double? Correlation { get; init; }

    /// <summary>Why a value is missing, if one is.</summary>
    public string? Note { get; init; }

    internal static OutputTable<MethodCorrelationRow> Table { get; } = new OutputTable<MethodCorrelationRow>("method_correlations.csv")
        .Text("stimulus", row => row.Stimulus)
        .Number("nu", row => row.NuSeconds)
        .Text("measure", row => row.Measure.Name())
        .Text("method_a", row => row.MethodA.Name())
        .Text("method_b", row => row.MethodB.Name())
        .Number("n", row => row.Count)
        .Number("correlation", row => row.Correlation)
        .Text("note", row => row.Note);
}

/// <summary>A row of sensitivity.csv: one method's results at one ν, to set beside its results at the others.</summary>
public sealed record SensitivityRow
{
    /// <summary>What was rated.</summary>
    public required string Stimulus { get; init; }

    /// <summary>How the curves were aligned.</summary>
    public AlignmentMethod Method { get; init; }

    /// <summary>The limit on the lag.</summary>
    public double? NuSeconds { get; init; }

    /// <summary>How many perceivers are behind the row.</summary>
    public int Count { get; init; }

    /// <summary>The mean accuracy.</summary>
    public double? MeanR { get; init; }

    /// <summary>The mean Fisher z.</summary>
    public double? MeanFisherZ { get; init; }

    /// <summary>The mean amount of warping, in radians.</summary>
    public double? MeanPhaseDistance { get; init; }

    /// <summary>The mean lag.</summary>
    public double? MeanLagSeconds { get; init; }

    /// <summary>The share of perceivers whose lag somewhere reaches the limit.</summary>
    public double? ShareTouchingBand { get; init; }

    /// <summary>The next smaller ν or, for the smallest, the next larger.</summary>
    public double? NeighbourNuSeconds { get; init; }

    /// <summary>Spearman's correlation of the perceivers' accuracy here and at <see cref="NeighbourNuSeconds"/>.</summary>
    public double? RankCorrelation { get; init; }

    /// <summary>Why a value is missing, if one is.</summary>
    public string? Note { get; init; }

    internal static OutputTable<SensitivityRow> Table { get; } = new OutputTable<SensitivityRow>("sensitivity.csv")
        .Text("stimulus", row => row.Stimulus)
        .MethodAndNu(row => row.Method, row => row.NuSeconds)
        .Number("n", row => row.Count)
        .Number("mean_r", row => row.MeanR)
        .Number("mean_fisher_z", row => row.MeanFisherZ)
        .Number("mean_phase_distance", row => row.MeanPhaseDistance)
        .Number("mean_lag", row => row.MeanLagSeconds)
        .Number("share_touching_band", row => row.ShareTouchingBand)
        .Number("neighbour_nu", row => row.NeighbourNuSeconds)
        .Number("rank_correlation", row => row.RankCorrelation)
        .Text("note", row => row.Note);
}
