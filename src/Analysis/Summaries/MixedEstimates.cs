using Empalign.Analysis.Tables;

namespace Empalign.Analysis.Summaries;

/// <summary>The estimates of a mixed model that are summarised and compared over perceivers.</summary>
internal static class MixedEstimates
{
    public static IReadOnlyList<Measure> All { get; } =
        [Measure.Beta0, Measure.Beta1, Measure.SigmaB0, Measure.SigmaB1, Measure.Sigma, Measure.VerticalDistance, Measure.MeanPhaseDistance];

    /// <summary>Those that are also correlated between methods.</summary>
    public static IReadOnlyList<Measure> Correlated { get; } = [Measure.Beta0, Measure.Beta1, Measure.Sigma];

    public static double? Value(this MixedModelRow row, Measure estimate) => estimate switch
    {
        Measure.Beta0 => row.Beta0,
        Measure.Beta1 => row.Beta1,
        Measure.SigmaB0 => row.SigmaB0,
        Measure.SigmaB1 => row.SigmaB1,
        Measure.Sigma => row.Sigma,
        Measure.VerticalDistance => row.VerticalDistance,
        Measure.MeanPhaseDistance => row.MeanPhaseDistance,
        _ => throw new ArgumentOutOfRangeException(nameof(estimate)),
    };
}
