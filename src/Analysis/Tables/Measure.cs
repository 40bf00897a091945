namespace Empalign.Analysis.Tables;

/// <summary>What the tables summarise and compare across perceivers: measures of an alignment, and the estimates of a mixed model.</summary>
public enum Measure
{
    /// <summary><see cref="AlignmentRow.R"/>.</summary>
    R,

    /// <summary><see cref="AlignmentRow.FisherZ"/>.</summary>
    FisherZ,

    /// <summary><see cref="AlignmentRow.PhaseDistance"/>.</summary>
    PhaseDistance,

    /// <summary><see cref="MixedModelRow.Beta0"/>.</summary>
    Beta0,

    /// <summary><see cref="MixedModelRow.Beta1"/>.</summary>
    Beta1,

    /// <summary><see cref="MixedModelRow.SigmaB0"/>.</summary>
    SigmaB0,

    /// <summary><see cref="MixedModelRow.SigmaB1"/>.</summary>
    SigmaB1,

    /// <summary><see cref="MixedModelRow.Sigma"/>.</summary>
    Sigma,

    /// <summary><see cref="MixedModelRow.VerticalDistance"/>.</summary>
    VerticalDistance,

    /// <summary><see cref="MixedModelRow.MeanPhaseDistance"/>.</summary>
    MeanPhaseDistance,

    /// <summary><see cref="AlignmentRow.OwnLagSeconds"/>.</summary>
    OwnLag,

    /// <summary><see cref="AlignmentRow.MeanLagSeconds"/>.</summary>
    MeanLag,

    /// <summary>A pair's usual lag, which is known only by its profile. It is the outcome of the lag tables.</summary>
    Lag,
}

internal static class MeasureNames
{
    /// <summary>Whether the model of this outcome is shown. That of the pooled lags understates their differences, so it stays in its tables.</summary>
    public static bool IsQuoted(this Measure outcome) => outcome != Measure.MeanLag;

    /// <summary>The measure's column in alignments.csv or mixed_models.csv.</summary>
    public static string Name(this Measure measure) => measure switch
    {
        Measure.R => "r",
        Measure.FisherZ => "fisher_z",
        Measure.PhaseDistance => "phase_distance",
        Measure.Beta0 => "beta0",
        Measure.Beta1 => "beta1",
        Measure.SigmaB0 => "sigma_b0",
        Measure.SigmaB1 => "sigma_b1",
        Measure.Sigma => "sigma",
        Measure.VerticalDistance => "vertical_distance",
        Measure.MeanPhaseDistance => "mean_phase_distance",
        Measure.OwnLag => "own_lag",
        Measure.MeanLag => "mean_lag",
        Measure.Lag => "lag",
        _ => throw new ArgumentOutOfRangeException(nameof(measure)),
    };
}
