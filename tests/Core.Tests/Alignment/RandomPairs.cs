using CsCheck;
using Empalign.Core.Alignment;

namespace Empalign.Core.Tests.Alignment;

/// <summary>A target and a perceiver, a second between points, so that ν is the band in cells.</summary>
internal sealed record Pair(double[] Target, double[] Perceiver)
{
    public int Count => Target.Length;

    public AlignmentOutcome[] AlignAll(Aligner aligner, params AlignmentSetting[] settings)
    {
        var outcomes = new AlignmentOutcome[settings.Length];
        aligner.AlignAll(Target, Perceiver, 1, settings, outcomes);
        return outcomes;
    }

    public double[] Gamma(AlignmentOutcome outcome)
    {
        var gamma = new double[Count];
        outcome.Lag.Positions(gamma);
        return gamma;
    }

    public override string ToString() => $"target [{string.Join(", ", Target)}], perceiver [{string.Join(", ", Perceiver)}]";
}

/// <summary>Synthetic pairs for property tests, with the flat stretches and exact ties that rating scales produce.</summary>
internal static class RandomPairs
{
    public static Gen<Pair> Between(int fewest, int most) =>
        Gen.Int[fewest, most].SelectMany(count => Gen.Select(Curve(count), Curve(count), (target, perceiver) => new Pair(target, perceiver)));

    /// <summary>Checks the same cases on every run. CsCheck's own seed fixes only the first, so each case gets one.</summary>
    public static void Check<T>(this Gen<T> gen, int cases, Action<T> assert)
    {
        for (var i = 0; i < cases; i++)
        {
            gen.Sample(assert, seed: new PCG((uint)i, (ulong)(i + 1) * 0x9E3779B97F4A7C15).ToString(), iter: 1, threads: 1);
        }
    }

    public static void AssertSameBits(AlignmentOutcome expected, AlignmentOutcome actual)
    {
        Assert.Equal(((Warp)expected.Lag).Steps, ((Warp)actual.Lag).Steps);
        Assert.Equal((expected.Measures, expected.Sums, expected.TouchesBand), (actual.Measures, actual.Sums, actual.TouchesBand));
    }

    private static Gen<double[]> Curve(int count) => Gen.Select(Gen.Int[0, 4], Gen.Int[-1000, 1000].Array[count], (kind, draws) =>
    {
        double level = 0, speed = 0;
        return Array.ConvertAll(draws, draw => kind switch
        {
            0 => draw / 300.0,
            1 => level += draw / 1000.0,
            2 => level += speed = (0.9 * speed) + (draw / 3000.0),
            3 => level += draw / 600,
            _ => level += draw / 950,
        });
    });
}
