using Empalign.Core.Timing;

namespace Empalign.Core.Tests.Timing;

/// <summary>Synthetic ratings that hold still and then jump, sampled twice a second.</summary>
internal static class Jumps
{
    public const double StepSeconds = 0.5;

    public static double[] Of(int seed, double seconds = 150)
    {
        var random = new Random(seed);
        var level = 5.0;
        return [.. Enumerable.Range(0, (int)(seconds / StepSeconds) + 1).Select(_ => level = random.Next(14) == 0 ? random.Next(1, 10) : level)];
    }

    public static double[] Late(this double[] curve, double seconds) => curve.Late(_ => seconds);

    public static double[] Late(this double[] curve, Func<double, double> lagAt) =>
        [.. curve.Select((_, i) => curve[Math.Clamp(i - (int)Math.Round(lagAt(i * StepSeconds) / StepSeconds), 0, curve.Length - 1)])];

    public static double[] Missing(this double[] curve, double fromSeconds, double toSeconds) =>
        [.. curve.Select((value, i) => i * StepSeconds >= fromSeconds && i * StepSeconds <= toSeconds ? double.NaN : value)];

    public static RatedPair Pair(double[] target, double[] perceiver) => new(target, perceiver, StepSeconds);

    public static (Trace Target, Trace Perceiver) Traces(this RatedPair pair) => (Trace.Of(pair.Target, pair.Grid), Trace.Of(pair.Perceiver, pair.Grid));
}
