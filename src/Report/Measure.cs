namespace Empalign.Report;

/// <summary>What the tables summarise and compare across perceivers: three measures of an alignment, then the estimates of a mixed model.</summary>
internal enum Measure
{
    R,
    FisherZ,
    PhaseDistance,
    Beta0,
    Beta1,
    SigmaB0,
    SigmaB1,
    Sigma,
    VerticalDistance,
    MeanPhaseDistance,
}

internal static class MeasureNames
{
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
        _ => throw new ArgumentOutOfRangeException(nameof(measure)),
    };
}
