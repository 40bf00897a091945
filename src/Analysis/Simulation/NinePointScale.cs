using Empalign.Core.Curves;

namespace Empalign.Analysis.Simulation;

/// <summary>The rating scale of the paper's studies: the whole numbers from 1 to 9, read every 2 s.</summary>
internal static class NinePointScale
{
    public const double Lowest = 1;
    public const double Highest = 9;
    public const int StepSeconds = 2;

    /// <summary>The curve moved, and shrunk if need be, by the least that brings it within the scale. Its correlations do not change.</summary>
    public static double[] Fit(double[] curve)
    {
        double low = curve.Min(), high = curve.Max(), gain = Math.Min(1, (Highest - Lowest) / (high - low));
        var start = Math.Max(Lowest, Math.Min(low, Highest - (gain * (high - low))));
        return Array.ConvertAll(curve, value => start + (gain * (value - low)));
    }

    public static double Nearest(double value) => Math.Clamp(Math.Round(value), Lowest, Highest);

    /// <summary>What the scale records of a curve that has one value a second.</summary>
    public static Ratings Sample(double[] curve)
    {
        var times = Enumerable.Range(0, ((curve.Length - 1) / StepSeconds) + 1).Select(i => i * StepSeconds).ToArray();
        return new Ratings([.. times.Select(t => (double)t)], [.. times.Select(t => Nearest(curve[t]))]);
    }
}
