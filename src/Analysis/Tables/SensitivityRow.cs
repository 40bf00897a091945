using Empalign.Analysis.Methods;
using Empalign.Core.Alignment;

namespace Empalign.Analysis.Tables;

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
        .Text("method", row => row.Method.Name())
        .Number("nu", row => row.NuSeconds)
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
