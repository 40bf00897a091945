namespace Empalign.Core.Timing;

/// <summary>A pair's prior as it is stored and sent to workers: the weights of the drifts, and then those of the usual lags.</summary>
internal static class HabitPrior
{
    public static int Length(LagLattice lattice) => LagLattice.DriftSeconds.Length + lattice.UsualCount;

    /// <summary>Every habit is equally likely.</summary>
    public static void Flat(Span<float> packed) => packed.Fill(1);

    public static void Pack(ReadOnlySpan<double> drifts, ReadOnlySpan<double> usuals, Span<float> packed)
    {
        for (var i = 0; i < packed.Length; i++)
        {
            packed[i] = (float)(i < drifts.Length ? drifts[i] : usuals[i - drifts.Length]);
        }
    }

    /// <summary>The probability of each habit.</summary>
    public static double[] Unpack(ReadOnlySpan<float> packed)
    {
        var usuals = packed[LagLattice.DriftSeconds.Length..];
        var prior = new double[LagLattice.DriftSeconds.Length * usuals.Length];
        for (var habit = 0; habit < prior.Length; habit++)
        {
            prior[habit] = (double)packed[habit / usuals.Length] * usuals[habit % usuals.Length];
        }

        Vectors.Normalize(prior);
        return prior;
    }
}
