using Empalign.Analysis.Planning;
using Empalign.Analysis.Simulation;
using Empalign.Core.Alignment;
using MathNet.Numerics.Statistics;

namespace Empalign.Report.Simulation;

/// <summary>Reduces recoveries to a <see cref="SimulationRow"/> as they stream by.</summary>
internal sealed class RecoveryTally
{
    private readonly RunningStatistics _trueR = new(), _distance = new(), _error = new(), _phase = new(), _truePhase = new(), _phaseError = new(), _lagError = new();

    public void Add(Recovery recovery)
    {
        _trueR.Push(recovery.TrueR);
        _distance.Push(recovery.Distance);
        _error.Push(recovery.R - recovery.TrueR);
        _phase.Push(recovery.PhaseDistance);
        _truePhase.Push(recovery.TruePhaseDistance);
        _phaseError.Push(recovery.PhaseDistance - recovery.TruePhaseDistance);
        _lagError.Push(recovery.MeanLagSeconds - recovery.TrueMeanLagSeconds);
    }

    public SimulationRow ToRow(PlannedStimulus condition, string? stimulus, AlignmentSetting setting) => new(
        condition.Condition,
        condition.Work.Scenario?.EtaSeconds ?? 0,
        stimulus,
        setting,
        _distance.Count,
        Known(_trueR.Mean),
        Known(_distance.Mean),
        Known(_distance.StandardDeviation),
        Known(_error.Mean),
        Known(_error.StandardDeviation),
        RootMeanSquare(_error),
        Known(_phase.Mean),
        Known(_truePhase.Mean),
        RootMeanSquare(_phaseError),
        RootMeanSquare(_lagError));

    private static double? Known(double value) => double.IsFinite(value) ? value : null;

    private static double? RootMeanSquare(RunningStatistics values) => Known(double.Hypot(values.Mean, values.Count > 1 ? values.PopulationStandardDeviation : 0));
}
