using System.Runtime.CompilerServices;

namespace Empalign.Core.Timing;

/// <summary>
/// The values that the model's unknowns take at one ν. A lag path moves on cells of half a second. It keeps returning to the pair's
/// usual lag, a whole number of seconds, and strays from it by one of four drifts. A usual lag and a drift together are a habit.
/// </summary>
/// <param name="Reach">The cells on either side of no lag.</param>
internal readonly record struct LagLattice(int Reach)
{
    public const double CellSeconds = 0.5;
    public const int CellsPerSecond = 2;

    /// <summary>The work grows as ν², and no reaction takes this long.</summary>
    public const double LargestNuSeconds = 60;

    /// <summary>ω: the standard deviation of a path about its usual lag.</summary>
    public static ReadOnlySpan<double> DriftSeconds => [0.3, 1, 2, 4];

    /// <summary>
    /// How common each drift is taken to be wherever usual lags are estimated. A path that may stray far can chase noise, so the ratings
    /// overstate the wide drifts, under which a pair says little of its usual lag.
    /// </summary>
    public static ReadOnlySpan<double> UsualDriftWeights => [0.675, 0.225, 0.075, 0.025];

    /// <summary>For each drift, about how long a path takes to forget where it was. A wide drift that was as quick would chase noise.</summary>
    public static ReadOnlySpan<double> MemorySeconds => [60, 60, 60, 120];

    /// <summary>ρ: how closely the perceiver's movements follow the target's. The model also has ρ = 0, for not at all.</summary>
    public static ReadOnlySpan<double> Fidelities => [0.25, 0.5, 0.72, 0.9, 0.98];

    public int CellCount => (2 * Reach) + 1;

    public int LargestUsualSeconds => Reach / CellsPerSecond;

    public int UsualCount => (2 * LargestUsualSeconds) + 1;

    /// <summary>Habits are numbered by drift, and then by usual lag.</summary>
    public int HabitCount => DriftSeconds.Length * UsualCount;

    public double LimitSeconds => Reach * CellSeconds;

    public static LagLattice Within(double nuSeconds) => new((int)Math.Floor((nuSeconds / CellSeconds) + 1e-9));

    /// <summary>From a pair's likelihood of each habit, its likelihood of each usual lag.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void MixDrifts(ReadOnlySpan<float> ofHabit, Span<double> ofUsual)
    {
        ofUsual.Clear();
        for (var drift = 0; drift < UsualDriftWeights.Length; drift++)
        {
            var likelihoods = ofHabit.Slice(drift * ofUsual.Length, ofUsual.Length);
            for (var usual = 0; usual < ofUsual.Length; usual++)
            {
                ofUsual[usual] += UsualDriftWeights[drift] * likelihoods[usual];
            }
        }
    }

    public double LagSeconds(int cell) => (cell - Reach) * CellSeconds;

    public double UsualSeconds(int usual) => usual - LargestUsualSeconds;
}

/// <summary>A pair's prior as it is stored and sent to workers: the weights of the drifts, and then those of the usual lags.</summary>
internal static class PairPrior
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

        Dense.Normalize(prior);
        return prior;
    }
}
