using Empalign.Core.Alignment;

namespace Empalign.Core.Timing;

/// <summary>
/// Turns the centre of a rater's usual lags into the mean lag that they show over the study's stimuli.
/// The two differ near ν, where the limit cuts off the paths that would stray beyond it.
/// </summary>
internal sealed class RaterScale
{
    private readonly double[] _meanLags;

    /// <param name="lattice">The model's.</param>
    /// <param name="scatter">Of the pairs' usual lags.</param>
    /// <param name="driftWeights">How common each drift is.</param>
    /// <param name="shifts">Each shift, in ticks, with its share of the pairs.</param>
    public RaterScale(LagLattice lattice, PairScatter scatter, double[] driftWeights, IEnumerable<(int Ticks, double Share)> shifts)
    {
        var byUsual = new double[lattice.UsualCount];
        for (var habit = 0; habit < lattice.HabitCount; habit++)
        {
            var (drift, usual) = Math.DivRem(habit, lattice.UsualCount);
            byUsual[usual] += driftWeights[drift] * LagInterval.Of(LagChain.StationaryOf(lattice, habit), LagLattice.CellSeconds).MeanSeconds;
        }

        // That sum is linear, so it carries an expectation from the usual lags to the rater's just as it does a likelihood.
        _meanLags = new double[PairScatter.RaterLagCount(lattice)];
        var onStimulus = new double[_meanLags.Length];
        foreach (var (ticks, share) in shifts)
        {
            scatter.ToRater(byUsual, ticks, onStimulus);
            Vectors.AddScaled(_meanLags, onStimulus, share);
        }
    }

    /// <summary>The mean lag and its interval, from the distribution of the centre.</summary>
    public LagInterval Of(ReadOnlySpan<double> centre)
    {
        double mean = 0;
        for (var i = 0; i < centre.Length; i++)
        {
            mean += centre[i] * _meanLags[i];
        }

        var (_, lowSteps, highSteps) = LagInterval.Of(centre, 1);
        return new LagInterval(mean, Math.Min(mean, At(lowSteps)), Math.Max(mean, At(highSteps)));
    }

    private double At(double stepsFromZero)
    {
        Span<double> position = [Math.Clamp(stepsFromZero + (_meanLags.Length / 2), 0, _meanLags.Length - 1)];
        LagCurve.Interpolate(_meanLags, position);
        return position[0];
    }
}
