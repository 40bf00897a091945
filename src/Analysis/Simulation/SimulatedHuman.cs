using Empalign.Core.Alignment;
using Empalign.Core.Curves;
using Empalign.Core.Statistics;
using Empalign.Core.Timing;

namespace Empalign.Analysis.Simulation;

/// <summary>How workers generate one target's raters in design 4.</summary>
/// <param name="Kind">The condition.</param>
/// <param name="RaterSeed">Names the run and the replicate alone, so that a rater is the same person on every target.</param>
/// <param name="Feeling">What raters see of the target, at each tick.</param>
/// <param name="Grid">The target's, in real seconds.</param>
internal sealed record HumanScenario(RaterKind Kind, ulong RaterSeed, double[] Feeling, Grid Grid)
{
    public PlantedEffect? Effect { get; init; }

    public HumanRater Rater(int number)
    {
        var seed = SeededRandom.Derive(RaterSeed, Effect?.Locate(number).Person ?? number);
        var person = HumanRater.Draw(Kind, new SeededRandom(seed));
        return Effect?.AppliedTo(person, number, new SeededRandom(SeededRandom.Derive(seed, number))) ?? person;
    }
}

/// <summary>A rating of design 4. Its truth is the lag curve, and the accuracy that undoing that lag gives.</summary>
internal sealed class SimulatedHuman(double[] target, double[] trueLagCells, double stepSeconds) : SimulatedRating
{
    public static SimulatedHuman Draw(HumanScenario scenario, ulong targetSeed, int number, double[] target, Smoothing smoothing)
    {
        var grid = scenario.Grid;
        var rater = scenario.Rater(number);
        var shift = HumanRater.DrawStimulusShift(new SeededRandom(targetSeed));
        var (samples, lagByTick) = rater.Rate(scenario.Feeling, grid.StartSeconds, shift, new SeededRandom(SeededRandom.Derive(targetSeed, number)));
        var ticks = Enumerable.Range(0, grid.Count).Select(k => Math.Min(k * grid.StepSeconds / HumanRater.TickSeconds, lagByTick.Length - 1));
        var lagCells = Array.ConvertAll(TrueWarps.Compose(lagByTick, [.. ticks]), lag => lag / grid.StepSeconds);
        var (observed, swings) = Resampling.Fit(samples, grid, smoothing);
        return new SimulatedHuman(target, lagCells, grid.StepSeconds) { Samples = samples, Observed = observed, Swings = swings };
    }

    public override Recovery Score(AlignmentOutcome outcome)
    {
        double[] trulyAligned = [.. trueLagCells.Select((lag, k) => Math.Clamp(k + lag, 0, target.Length - 1))];
        LagCurve.Interpolate(Observed, trulyAligned);

        // The true lag can step over a rater's only movement, at the very start, which leaves nothing to be accurate with.
        var trueR = RegressionSums.Of(target, trulyAligned).Correlation;
        var (truePhaseDistance, trueMeanLagSeconds) = (LagMeasures.PhaseDistance(trueLagCells), trueLagCells.Average() * stepSeconds);
        return Against(trulyAligned, double.IsNaN(trueR) ? 0 : trueR, truePhaseDistance, trueMeanLagSeconds, outcome) with { Curve = ScoreCurve(outcome) };
    }

    private CurveRecovery ScoreCurve(AlignmentOutcome outcome)
    {
        var lags = new double[target.Length];
        outcome.Lag.Lags(lags);
        var error = MathNet.Numerics.Distance.Euclidean(lags, trueLagCells) / Math.Sqrt(lags.Length) * stepSeconds;
        var recovery = new CurveRecovery(error, RegressionSums.Of(target, Observed).Correlation, null, null, outcome.Timing?.Evidence);
        if (outcome.Lag is not LagBand band)
        {
            return recovery;
        }

        var low = new double[target.Length];
        var high = new double[target.Length];
        band.Bounds(low, high);
        return recovery with
        {
            BandCoverage = trueLagCells.Select((lag, k) => lag >= low[k] && lag <= high[k] ? 1 : 0).Average(),
            BandWidthSeconds = (high.Average() - low.Average()) * stepSeconds,
        };
    }
}
