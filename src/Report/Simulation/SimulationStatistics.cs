using Empalign.Analysis.Simulation;
using Empalign.Core.Alignment;

namespace Empalign.Report.Simulation;

/// <param name="Options">What was simulated.</param>
/// <param name="Rows">The rows of simulation.csv.</param>
/// <param name="Pooled">For each condition and setting, the same over all targets.</param>
/// <param name="Warnings">Whole sentences, with users' text unescaped.</param>
internal sealed record SimulationStatistics(SimulationOptions Options, IReadOnlyList<SimulationRow> Rows, IReadOnlyList<SimulationRow> Pooled, IReadOnlyList<string> Warnings);

/// <summary>How well one method recovers the truth in one condition. A mean over nobody is null, and so is the deviation of one.</summary>
/// <param name="Condition">Its name.</param>
/// <param name="EtaSeconds">The largest true lag, or its mean where it varies.</param>
/// <param name="Stimulus">Null for all targets pooled.</param>
/// <param name="Setting">The method and ν.</param>
/// <param name="Count">The perceivers that were aligned.</param>
/// <param name="TrueR">The mean correlation of the latent rating with the target.</param>
/// <param name="Distance">The mean d_a.</param>
/// <param name="DistanceSd">Its standard deviation.</param>
/// <param name="Bias">The mean of r minus the true r.</param>
/// <param name="BiasSd">Its standard deviation.</param>
/// <param name="Rmse">Its root mean square.</param>
/// <param name="PhaseDistance">The mean phase distance of the estimated warps.</param>
/// <param name="TruePhaseDistance">That of the true ones.</param>
/// <param name="PhaseRmse">The root mean square of their difference.</param>
/// <param name="LagRmseSeconds">The root mean square error of the mean lag.</param>
internal sealed record SimulationRow(
    string Condition,
    double EtaSeconds,
    string? Stimulus,
    AlignmentSetting Setting,
    long Count,
    double? TrueR,
    double? Distance,
    double? DistanceSd,
    double? Bias,
    double? BiasSd,
    double? Rmse,
    double? PhaseDistance,
    double? TruePhaseDistance,
    double? PhaseRmse,
    double? LagRmseSeconds);
