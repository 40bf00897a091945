using Empalign.Core.Alignment;

namespace Empalign.Analysis.Tables;

/// <summary>
/// A row of simulation.csv: how well one method recovers the truth in one condition. A mean over nobody is null, and so is the deviation of one.
/// </summary>
public sealed record SimulationRow
{
    /// <summary>Which simulation study it is: 1 to 3 are the paper's.</summary>
    public int Design { get; init; }

    /// <summary>The condition's name.</summary>
    public required string Condition { get; init; }

    /// <summary>The target; null in a row that pools all targets.</summary>
    public string? Stimulus { get; init; }

    /// <summary>How the curves were aligned.</summary>
    public AlignmentMethod Method { get; init; }

    /// <summary>The limit on the lag; null for a method that takes none.</summary>
    public double? NuSeconds { get; init; }

    /// <summary>How many simulated perceivers were aligned.</summary>
    public long Count { get; init; }

    /// <summary>The mean correlation of the latent rating with the target.</summary>
    public double? TrueR { get; init; }

    /// <summary>The mean d_a, the distance of the aligned rating from the latent one.</summary>
    public double? Distance { get; init; }

    /// <summary>Its standard deviation.</summary>
    public double? DistanceSd { get; init; }

    /// <summary>The mean of r minus the true r.</summary>
    public double? Bias { get; init; }

    /// <summary>Its standard deviation.</summary>
    public double? BiasSd { get; init; }

    /// <summary>Its root mean square.</summary>
    public double? Rmse { get; init; }

    /// <summary>The largest true lag, or its mean where it varies.</summary>
    public double EtaSeconds { get; init; }

    /// <summary>The mean phase distance of the estimated warps.</summary>
    public double? PhaseDistance { get; init; }

    /// <summary>That of the true warps.</summary>
    public double? TruePhaseDistance { get; init; }

    /// <summary>The root mean square of their difference.</summary>
    public double? PhaseRmse { get; init; }

    /// <summary>The root mean square error of the mean lag.</summary>
    public double? LagRmseSeconds { get; init; }

    /// <summary>The root mean square error of the lag at each moment. This and the rest belong to design 4.</summary>
    public double? LagCurveRmseSeconds { get; init; }

    /// <summary>The mean of r minus the unaligned r.</summary>
    public double? GainInR { get; init; }

    /// <summary>The share of the time at which the 95% band holds the true lag.</summary>
    public double? BandCoverage { get; init; }

    /// <summary>That band's mean width.</summary>
    public double? BandWidthSeconds { get; init; }

    /// <summary>The share of pairs whose evidence is above 1.</summary>
    public double? ShareWithEvidence { get; init; }

    /// <summary>The root mean square error of a perceiver's lag. Only a row that pools all targets has this and the rest.</summary>
    public double? PerceiverLagRmseSeconds { get; init; }

    /// <summary>The share of perceivers whose 95% interval holds their true lag.</summary>
    public double? IntervalCoverage { get; init; }

    /// <summary>That interval's mean width.</summary>
    public double? IntervalWidthSeconds { get; init; }

    internal static OutputTable<SimulationRow> Table { get; } = new OutputTable<SimulationRow>("simulation.csv")
        .Number("design", row => row.Design)
        .Text("condition", row => row.Condition)
        .Text("stimulus", row => row.Stimulus)
        .MethodAndNu(row => row.Method, row => row.NuSeconds)
        .Number("n", row => row.Count)
        .Number("true_r", row => row.TrueR)
        .Number("d_a", row => row.Distance)
        .Number("d_a_sd", row => row.DistanceSd)
        .Number("bias", row => row.Bias)
        .Number("bias_sd", row => row.BiasSd)
        .Number("rmse", row => row.Rmse)
        .Number("eta", row => row.EtaSeconds)
        .Number("phase_distance", row => row.PhaseDistance)
        .Number("true_phase_distance", row => row.TruePhaseDistance)
        .Number("phase_rmse", row => row.PhaseRmse)
        .Number("lag_rmse", row => row.LagRmseSeconds)
        .Number("lag_curve_rmse", row => row.LagCurveRmseSeconds, when: run => run.HasHumanRaters)
        .Number("r_gain", row => row.GainInR, when: run => run.HasHumanRaters)
        .Number("band_coverage", row => row.BandCoverage, when: run => run.HasHumanRaters)
        .Number("band_width", row => row.BandWidthSeconds, when: run => run.HasHumanRaters)
        .Number("share_with_evidence", row => row.ShareWithEvidence, when: run => run.HasHumanRaters)
        .Number("perceiver_lag_rmse", row => row.PerceiverLagRmseSeconds, when: run => run.HasHumanRaters)
        .Number("interval_coverage", row => row.IntervalCoverage, when: run => run.HasHumanRaters)
        .Number("interval_width", row => row.IntervalWidthSeconds, when: run => run.HasHumanRaters);
}

/// <summary>A row of simulation_lags.csv: what one simulated study's model made of the planted effect.</summary>
/// <param name="Study">Its number, from 1.</param>
/// <param name="TrueSeconds">What was planted.</param>
/// <param name="Found">The coefficient that estimates it.</param>
internal sealed record SimulatedEffectRow(int Study, double TrueSeconds, ModelCoefficientRow Found)
{
    public static OutputTable<SimulatedEffectRow> Table { get; } = new OutputTable<SimulatedEffectRow>("simulation_lags.csv")
        .Number("study", row => row.Study)
        .Text("outcome", row => row.Found.Outcome.Name())
        .Number("nu", row => row.Found.NuSeconds)
        .Text("term", row => row.Found.Term)
        .Number("truth", row => row.TrueSeconds)
        .Number("estimate", row => row.Found.Estimate)
        .Number("se", row => row.Found.Se)
        .Number("ci_low", row => row.Found.CiLow)
        .Number("ci_high", row => row.Found.CiHigh)
        .Number("p", row => row.Found.P)
        .Text("note", row => row.Found.Note);
}
