using System.Runtime.CompilerServices;

namespace Empalign.Core.Timing;

/// <summary>A profile averaged over a normal distribution of the usual lag, as a function of that distribution's mean.</summary>
/// <param name="Log">The logarithm of the average. It is 0 for a profile that says nothing.</param>
/// <param name="Slope">Its derivative.</param>
/// <param name="Bend">Its second derivative, negated. That is below 0 between two peaks, and on a peak's skirts.</param>
internal readonly record struct SmoothedProfile(double Log, double Slope, double Bend);

/// <summary>For each row of a model, its pair's likelihood of each usual lag, whatever the drift, scaled to a mean of 1. All begin flat.</summary>
internal sealed class UsualLagProfiles(LagLattice lattice, int rowCount)
{
    /// <summary>The share of pairs whose lag may be anywhere, as when a recording began late. It bounds what one pair can do to a fit.</summary>
    public const double StrayShare = 0.01;

    private const double ReachInSds = 6.5;

    private readonly float[] _likelihoods = [.. Enumerable.Repeat(1f, checked(rowCount * lattice.UsualCount))];

    /// <summary>The largest usual lag that a profile covers.</summary>
    public int LimitSeconds => lattice.LargestUsualSeconds;

    public void Set(int row, PairProfile profile)
    {
        Span<double> mixed = stackalloc double[lattice.UsualCount];
        LagLattice.MixDrifts(profile.Likelihoods, mixed);
        Dense.Normalize(mixed);
        for (var usual = 0; usual < mixed.Length; usual++)
        {
            Of(row)[usual] = (float)(StrayShare + ((1 - StrayShare) * mixed.Length * mixed[usual]));
        }
    }

    /// <summary>Makes a row say nothing.</summary>
    public void Flatten(int row) => Of(row).Fill(1);

    /// <summary>The mean usual lag by this row alone, which is drawn towards 0.</summary>
    public double MeanSeconds(int row)
    {
        double sum = 0;
        for (var usual = 0; usual < lattice.UsualCount; usual++)
        {
            sum += lattice.UsualSeconds(usual) * Of(row)[usual];
        }

        return sum / lattice.UsualCount;
    }

    /// <summary>The sum runs over whole seconds. Beyond the limit a profile keeps its last value, so a flat one stays flat for any mean.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SmoothedProfile Smoothed(int row, double meanSeconds, double variance)
    {
        var likelihoods = Of(row);
        var reach = ReachInSds * Math.Sqrt(variance);
        var mean = Math.Clamp(meanSeconds, -LimitSeconds - reach, LimitSeconds + reach);
        var second = (int)Math.Ceiling(mean - reach);
        var distance = second - mean;

        // From one second to the next, the normal density changes by a ratio that itself changes by a constant factor.
        var (density, ratio, factor) = (1.0, Math.Exp(-(distance + 0.5) / variance), Math.Exp(-1 / variance));
        Sums plain = default, weighted = default;
        for (; distance <= reach; second++, distance++)
        {
            plain.Add(density, distance);
            weighted.Add(density * likelihoods[Math.Clamp(second + LimitSeconds, 0, likelihoods.Length - 1)], distance);
            density *= ratio;
            ratio *= factor;
        }

        return new SmoothedProfile(
            Log: Math.Log(weighted.Total / plain.Total),
            Slope: (weighted.Mean - plain.Mean) / variance,
            Bend: (plain.Variance - weighted.Variance) / (variance * variance));
    }

    private Span<float> Of(int row) => _likelihoods.AsSpan(row * lattice.UsualCount, lattice.UsualCount);

    private struct Sums
    {
        private double _first;
        private double _second;

        public double Total { get; private set; }

        public readonly double Mean => _first / Total;

        public readonly double Variance => (_second / Total) - (Mean * Mean);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(double weight, double distance)
        {
            Total += weight;
            _first += weight * distance;
            _second += weight * distance * distance;
        }
    }
}
