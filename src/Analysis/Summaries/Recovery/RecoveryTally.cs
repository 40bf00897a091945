using Empalign.Analysis.Planning;
using Empalign.Analysis.Simulation;
using Empalign.Analysis.Tables;
using Empalign.Core.Alignment;
using Empalign.Core.Timing;
using MathNet.Numerics.Statistics;

namespace Empalign.Analysis.Summaries;

/// <summary>Reduces one setting's recoveries to a <see cref="SimulationRow"/> as they stream by.</summary>
internal sealed class RecoveryTally(AlignmentSetting setting)
{
    // A Bayes factor of 10.
    private const double StrongEvidence = 1;

    // Moments rounds its sum of squares differently, which could move the last digit of a released simulation.csv.
    private readonly RunningStatistics _trueR = new();
    private readonly RunningStatistics _distance = new();
    private readonly RunningStatistics _error = new();
    private readonly RunningStatistics _phase = new();
    private readonly RunningStatistics _truePhase = new();
    private readonly RunningStatistics _phaseError = new();
    private readonly RunningStatistics _lagError = new();
    private readonly RunningStatistics _curveError = new();
    private readonly RunningStatistics _gain = new();
    private readonly RunningStatistics _bandCoverage = new();
    private readonly RunningStatistics _bandWidth = new();
    private readonly RunningStatistics _hasEvidence = new();

    public void Add(Recovery recovery)
    {
        _trueR.Push(recovery.TrueR);
        _distance.Push(recovery.Distance);
        _error.Push(recovery.R - recovery.TrueR);
        _phase.Push(recovery.PhaseDistance);
        _truePhase.Push(recovery.TruePhaseDistance);
        _phaseError.Push(recovery.PhaseDistance - recovery.TruePhaseDistance);
        _lagError.Push(recovery.MeanLagSeconds - recovery.TrueMeanLagSeconds);
        if (recovery.Curve is not { } curve)
        {
            return;
        }

        _curveError.Push(curve.ErrorSeconds);
        _gain.Push(recovery.R - curve.UnalignedR);
        if (curve is { BandCoverage: { } coverage, BandWidthSeconds: { } width, Evidence: { } evidence })
        {
            _bandCoverage.Push(coverage);
            _bandWidth.Push(width);
            _hasEvidence.Push(evidence > StrongEvidence ? 1 : 0);
        }
    }

    public SimulationRow ToRow(int design, PlannedStimulus condition, string? stimulus)
    {
        var row = WholeRow(design, condition, stimulus);

        // Nothing in a rating that follows no target could tell its lag.
        var hasNoLag = condition.Work.Scenario?.Humans is { Kind: RaterKind.Unrelated };
        return hasNoLag ? row with { PhaseRmse = null, LagRmseSeconds = null, LagCurveRmseSeconds = null, BandCoverage = null } : row;
    }

    private SimulationRow WholeRow(int design, PlannedStimulus condition, string? stimulus) => new()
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
        LagCurveRmseSeconds = RootMeanSquare(_curveError),
        GainInR = Known(_gain.Mean),
        BandCoverage = Known(_bandCoverage.Mean),
        BandWidthSeconds = Known(_bandWidth.Mean),
        ShareWithEvidence = Known(_hasEvidence.Mean),
    };

    private static double? Known(double value) => double.IsFinite(value) ? value : null;

    private static double? RootMeanSquare(RunningStatistics values) =>
        Known(double.Hypot(values.Mean, values.Count > 1 ? values.PopulationStandardDeviation : 0));
}

/// <summary>How well one setting finds the lag of each simulated rater, whose truth is their mean lag over all the targets.</summary>
internal sealed class RaterRecovery(int raterCount)
{
    private readonly (int Count, double Found, double True)[] _sums = new (int, double, double)[raterCount];

    public void Add(int rater, Recovery recovery)
    {
        ref var sums = ref _sums[rater];
        sums.Count++;
        sums.Found += recovery.MeanLagSeconds;
        sums.True += recovery.TrueMeanLagSeconds;
    }

    /// <param name="row">The setting's row for all the targets.</param>
    /// <param name="pooled">The raters' lags under `bayes`. Null for another method, whose answer is the mean of a rater's lags.</param>
    public SimulationRow AddedTo(SimulationRow row, RaterLag[]? pooled)
    {
        var raters = _sums.Index().Where(rater => rater.Item.Count > 0).ToList();
        if (pooled is null)
        {
            return row with { PerceiverLagRmseSeconds = RootMeanSquare(raters.Select(rater => (rater.Item.Found - rater.Item.True) / rater.Item.Count)) };
        }

        var withLag = (
            from rater in raters
            let lag = pooled[rater.Index].Lag
            where lag is not null
            select (Lag: lag.Value, Truth: rater.Item.True / rater.Item.Count)).ToList();
        return row with
        {
            PerceiverLagRmseSeconds = RootMeanSquare(withLag.Select(rater => rater.Lag.MeanSeconds - rater.Truth)),
            IntervalCoverage = withLag.Average(rater => (double?)(rater.Truth >= rater.Lag.LowSeconds && rater.Truth <= rater.Lag.HighSeconds ? 1 : 0)),
            IntervalWidthSeconds = withLag.Average(rater => (double?)(rater.Lag.HighSeconds - rater.Lag.LowSeconds)),
        };
    }

    private static double? RootMeanSquare(IEnumerable<double> errors) =>
        errors.Average(error => (double?)(error * error)) is { } meanSquare ? Math.Sqrt(meanSquare) : null;
}
