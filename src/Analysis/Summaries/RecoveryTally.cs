using Empalign.Analysis.Planning;
using Empalign.Analysis.Simulation;
using Empalign.Analysis.Tables;
using Empalign.Core.Alignment;
using MathNet.Numerics.Statistics;

namespace Empalign.Analysis.Summaries;

/// <summary>Reduces one setting's recoveries to a <see cref="SimulationRow"/> as they stream by.</summary>
internal sealed class RecoveryTally(AlignmentSetting setting)
{
    // Moments rounds its sum of squares differently, which could move the last digit of a released simulation.csv.
    private readonly RunningStatistics _trueR = new();
    private readonly RunningStatistics _distance = new();
    private readonly RunningStatistics _error = new();
    private readonly RunningStatistics _phase = new();
    private readonly RunningStatistics _truePhase = new();
    private readonly RunningStatistics _phaseError = new();
    private readonly RunningStatistics _lagError = new();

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

    public SimulationRow ToRow(int design, PlannedStimulus condition, string? stimulus) => new()
    {
        Design = design,
        Condition = condition.Condition,
        EtaSeconds = condition.Work.Scenario?.EtaSeconds ?? 0,
        Stimulus = stimulus,
        Method = setting.Method,
        NuSeconds = setting.NuSeconds,
        Count = _distance.Count,
        TrueR = Known(_trueR.Mean),
        Distance = Known(_distance.Mean),
        DistanceSd = Known(_distance.StandardDeviation),
        Bias = Known(_error.Mean),
        BiasSd = Known(_error.StandardDeviation),
        Rmse = RootMeanSquare(_error),
        PhaseDistance = Known(_phase.Mean),
        TruePhaseDistance = Known(_truePhase.Mean),
        PhaseRmse = RootMeanSquare(_phaseError),
        LagRmseSeconds = RootMeanSquare(_lagError),
    };

    private static double? Known(double value) => double.IsFinite(value) ? value : null;

    private static double? RootMeanSquare(RunningStatistics values) =>
        Known(double.Hypot(values.Mean, values.Count > 1 ? values.PopulationStandardDeviation : 0));
}
