using System.Runtime.CompilerServices;

namespace Empalign.Core.Timing;

/// <summary>
/// The link from a rater's lag to a pair's usual lag: that is the rater's, plus the stimulus's shift, plus normal scatter.
/// Raters' lags and shifts lie on steps of a quarter second, and an estimated shift is a whole number of ticks.
/// </summary>
internal sealed class PairScatter
{
    public const double StepSeconds = 0.25;
    public const int TicksPerStep = 4;
    public const int ShiftReach = 16;
    public const int ShiftCount = (2 * ShiftReach) + 1;

    private readonly int _usuals;
    private readonly int _sums;

    // The probability of each usual lag, given lag + shift: by tick and then usual lag, and by tick within the step, usual lag and step.
    private readonly double[] _byTick;
    private readonly double[] _byUsual;

    public PairScatter(LagLattice lattice, double sdSeconds)
    {
        _usuals = lattice.UsualCount;
        _sums = RaterLagCount(lattice) + (2 * ShiftReach);
        _byTick = new double[_sums * TicksPerStep * _usuals];
        _byUsual = new double[_byTick.Length];
        for (var tick = 0; tick < _sums * TicksPerStep; tick++)
        {
            var normal = _byTick.AsSpan(tick * _usuals, _usuals);
            DiscreteNormal.Fill(normal, 1, (((double)tick / TicksPerStep) - ((_sums - 1) / 2)) * StepSeconds, sdSeconds);
            for (var usual = 0; usual < _usuals; usual++)
            {
                _byUsual[Column(tick, usual)] = normal[usual];
            }
        }
    }

    public static int RaterLagCount(LagLattice lattice) => (2 * (int)(lattice.LargestUsualSeconds / StepSeconds)) + 1;

    /// <summary>From a pair's likelihood of each usual lag, its likelihood of each rater's lag.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ToRater(ReadOnlySpan<double> ofUsual, int shiftTicks, Span<double> ofRater)
    {
        ofRater.Clear();
        for (var usual = 0; usual < _usuals; usual++)
        {
            Dense.AddScaled(ofUsual[usual], _byUsual.AsSpan(Column(FirstTick(shiftTicks), usual), ofRater.Length), ofRater);
        }
    }

    /// <summary>From the distribution of a rater's lag, that of a pair's usual lag.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ToUsual(ReadOnlySpan<double> rater, int shiftTicks, Span<double> usual)
    {
        usual.Clear();
        for (var lag = 0; lag < rater.Length; lag++)
        {
            if (Matters(rater[lag]))
            {
                Dense.AddScaled(rater[lag], _byTick.AsSpan((FirstTick(shiftTicks) + (lag * TicksPerStep)) * _usuals, _usuals), usual);
            }
        }
    }

    /// <summary>From a pair's likelihood of each usual lag and the distribution of its rater's lag, its likelihood of each shift.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ToShift(ReadOnlySpan<double> ofUsual, ReadOnlySpan<double> rater, Span<double> ofShift)
    {
        Span<double> ofSum = stackalloc double[_sums];
        ToRater(ofUsual, -ShiftReach * TicksPerStep, ofSum);
        ofShift.Clear();
        for (var lag = 0; lag < rater.Length; lag++)
        {
            if (Matters(rater[lag]))
            {
                Dense.AddScaled(rater[lag], ofSum.Slice(lag, ofShift.Length), ofShift);
            }
        }
    }

    // Every discrete normal has a floor well above this.
    private static bool Matters(double probability) => probability > 1e-14;

    private static int FirstTick(int shiftTicks) => (ShiftReach * TicksPerStep) + shiftTicks;

    private int Column(int tick, int usual) => ((((tick % TicksPerStep) * _usuals) + usual) * _sums) + (tick / TicksPerStep);
}

/// <summary>
/// Turns the centre of a rater's usual lags into the mean lag that they show over the study's stimuli.
/// The two differ near ν, where the limit cuts off the paths that would stray beyond it.
/// </summary>
internal sealed class MeanLagMap
{
    private readonly double[] _meanLags;

    /// <param name="lattice">The model's.</param>
    /// <param name="scatter">Of the pairs' usual lags.</param>
    /// <param name="shifts">Each shift, in ticks, with its share of the pairs.</param>
    public MeanLagMap(LagLattice lattice, PairScatter scatter, IEnumerable<(int Ticks, double Share)> shifts)
    {
        var byUsual = new double[lattice.UsualCount];
        for (var habit = 0; habit < lattice.HabitCount; habit++)
        {
            var (drift, usual) = Math.DivRem(habit, lattice.UsualCount);
            byUsual[usual] += LagLattice.UsualDriftWeights[drift] * LagInterval.Of(LagChain.StationaryOf(lattice, habit), LagLattice.CellSeconds).MeanSeconds;
        }

        // That sum is linear, so it carries an expectation from the usual lags to the rater's just as it does a likelihood.
        _meanLags = new double[PairScatter.RaterLagCount(lattice)];
        var onStimulus = new double[_meanLags.Length];
        foreach (var (ticks, share) in shifts)
        {
            scatter.ToRater(byUsual, ticks, onStimulus);
            Dense.AddScaled(share, onStimulus, _meanLags);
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

    private double At(double stepsFromZero) => Dense.Interpolate(_meanLags, Math.Clamp(stepsFromZero + (_meanLags.Length / 2), 0, _meanLags.Length - 1));
}
