using Empalign.Core.Curves;
using Empalign.Core.Statistics;
using MathNet.Numerics.Distributions;

namespace Empalign.Analysis.Simulation;

/// <summary>The kinds of rater in design 4.</summary>
internal enum RaterKind : byte
{
    /// <summary>Late by about 3 s, and by much the same throughout.</summary>
    Steady,

    /// <summary>As late, but by an amount that wanders.</summary>
    Drifting,

    /// <summary>Not late at all, but for the moment that a jump takes.</summary>
    Punctual,

    /// <summary>Rates something other than the target.</summary>
    Unrelated,
}

/// <summary>A synthetic rater who behaves as people do: reacts late, holds still, and then jumps to a whole point of a 9-point scale.</summary>
/// <param name="Kind">How they keep time.</param>
/// <param name="LagSeconds">Their usual lag.</param>
/// <param name="Gain">How much of the target's swings they rate.</param>
/// <param name="NoiseShare">The size of their own errors, relative to those swings.</param>
internal sealed record HumanRater(RaterKind Kind, double LagSeconds, double Gain, double NoiseShare)
{
    public const double TickSeconds = 0.5;

    private const double LargestLagSeconds = 7.5;
    private const double PairSdSeconds = 0.35;
    private const double UnrelatedNoiseSd = 1.2;
    private const double MiddleOfScale = 5;
    private const double Tolerance = 0.6;

    public static HumanRater Draw(RaterKind kind, Random random) => new(
        kind,
        LagSeconds: Normal.Sample(random, 3, 1.3),
        Gain: LogNormal.Sample(random, -0.1, 0.2),
        NoiseShare: Math.Exp(ContinuousUniform.Sample(random, Math.Log(0.3), Math.Log(1.5))));

    /// <summary>How much later than usual everyone is on one stimulus.</summary>
    public static double DrawStimulusShift(Random random) => Normal.Sample(random, 0, 0.7);

    /// <summary>What raters see of a target: its rating at each tick, blurred over a second.</summary>
    public static double[] FeelingOf(Ratings target)
    {
        var start = target.TimesSeconds[0];
        var ticks = (int)Math.Ceiling((target.TimesSeconds[^1] - start) / TickSeconds);
        var lines = Resampling.OnGrid(target, new Grid(start, start + (ticks * TickSeconds), ticks + 1), new Smoothing(Spline: false));
        return RandomCurves.Blur(lines, 1 / TickSeconds);
    }

    /// <summary>The rating, read every 2 s from <paramref name="startSeconds"/>, and its true lag at each of the target's ticks.</summary>
    public (Ratings Samples, double[] LagSeconds) Rate(double[] feeling, double startSeconds, double stimulusShiftSeconds, Random random)
    {
        var lags = Lags(feeling.Length, stimulusShiftSeconds, random);
        double[] seen = [.. lags.Select((lag, tick) => Math.Clamp(tick - (lag / TickSeconds), 0, feeling.Length - 1))];
        var response = Respond(TrueWarps.Compose(Latent(feeling, random), seen), random);

        const int TicksPerSample = (int)(NinePointScale.StepSeconds / TickSeconds);
        var read = Enumerable.Range(0, ((response.Length - 1) / TicksPerSample) + 1).Select(sample => sample * TicksPerSample).ToArray();
        var samples = new Ratings([.. read.Select(tick => startSeconds + (tick * TickSeconds))], [.. read.Select(tick => response[tick])]);

        // A jump that is due comes, on average, one tick later.
        return (samples, [.. OnTargetsClock(lags).Select(lag => lag + TickSeconds)]);
    }

    private static double[] Respond(double[] wanted, Random random)
    {
        var response = new double[wanted.Length];
        var held = NinePointScale.Nearest(wanted[0]);
        for (var tick = 0; tick < response.Length; tick++)
        {
            var isDue = Math.Abs(wanted[tick] - held) > Tolerance;
            held = isDue && random.Next(2) == 0 ? NinePointScale.Nearest(wanted[tick]) : held;
            response[tick] = held;
        }

        return response;
    }

    // The lag at the target's time t is the one at the rater's time t + lag. It changes so slowly that a few rounds settle that.
    private static double[] OnTargetsClock(double[] lags)
    {
        const int Rounds = 8;
        var moved = lags;
        for (var round = 0; round < Rounds; round++)
        {
            moved = TrueWarps.Compose(lags, [.. moved.Select((lag, tick) => Math.Clamp(tick + (lag / TickSeconds), 0, lags.Length - 1))]);
        }

        return moved;
    }

    private static double[] Noise(int count, double blurSeconds, Random random) =>
        RandomCurves.Standardize(RandomCurves.Blur([.. Normal.Samples(random, 0, 1).Take(count)], blurSeconds / TickSeconds));

    private double[] Lags(int count, double stimulusShiftSeconds, Random random)
    {
        var usual = LagSeconds + stimulusShiftSeconds + Normal.Sample(random, 0, PairSdSeconds);
        var driftSd = Kind == RaterKind.Drifting ? 2 : 0.8;
        var drift = Noise(count, 15, random);
        return Kind == RaterKind.Punctual
            ? new double[count]
            : Array.ConvertAll(drift, value => Math.Clamp(usual + (driftSd * value), -LargestLagSeconds, LargestLagSeconds));
    }

    private double[] Latent(double[] feeling, Random random)
    {
        var moments = Moments.Of(feeling);
        var (gain, noiseSd) = Kind == RaterKind.Unrelated ? (0, UnrelatedNoiseSd) : (Gain, NoiseShare * moments.Sd.GetValueOrDefault());
        var quick = Noise(feeling.Length, 4.5, random);
        var slow = Noise(feeling.Length, 18.5, random);
        var mean = moments.Mean.GetValueOrDefault();
        return [.. feeling.Select((value, tick) => MiddleOfScale + (gain * (value - mean)) + (noiseSd * (quick[tick] + slow[tick]) / Math.Sqrt(2)))];
    }
}
