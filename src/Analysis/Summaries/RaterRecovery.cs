using Empalign.Analysis.Simulation;
using Empalign.Analysis.Tables;
using Empalign.Core.Timing;

namespace Empalign.Analysis.Summaries;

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
