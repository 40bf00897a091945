using System.Runtime.CompilerServices;
using Empalign.Core.Statistics.Crossed;

namespace Empalign.Core.Timing;

/// <summary>
/// Expectation propagation's stand-ins for the profiles: for each row, a normal observation with a weight. It is chosen to move the row's
/// fitted lag just as the profile does, given all the other rows. A flat profile so gets the weight 0.
/// </summary>
internal sealed class NormalSites(CrossedDesign design, UsualLagProfiles profiles)
{
    private const double FirstWeight = 0.1;

    // A response is a slope over a weight, so no weight may be 0.
    private const double LeastWeight = 1e-6;

    // A site takes this share of each change, and this factor less whenever it swings back.
    private const double Damping = 0.8;
    private const double LeastShare = 0.05;

    private readonly Site[] _sites =
    [
        .. from row in Enumerable.Range(0, design.RowCount)
           select new Site { Weight = FirstWeight, SlopeChange = FirstWeight * profiles.MeanSeconds(row), Share = Damping },
    ];

    /// <summary>By row, as <see cref="Weigh"/> left them.</summary>
    public double[] Weights { get; } = new double[design.RowCount];

    /// <summary>By row, as <see cref="Respond"/> left them.</summary>
    public double[] Responses { get; } = new double[design.RowCount];

    /// <summary>The posterior mean of the row's fixed and random effects together.</summary>
    public double FittedSeconds(int row) => _sites[row].FittedSeconds;

    /// <summary>The log of the odds that the row's usual lag is where the other rows put it, against anywhere within the limit.</summary>
    public double LogOdds(int row) => _sites[row].LogOdds;

    /// <summary>
    /// A profile that disagrees with the rest has a negative weight. Those must count, or noise would pass for information, but too much of them
    /// would leave a block's effects no distribution. So what a block has beyond a bound is cancelled against its positive weights.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Weigh(double mostNegative)
    {
        foreach (var rows in design.RowsOfBlocks)
        {
            double positive = 0, negative = 0;
            foreach (var row in rows.AsSpan())
            {
                positive += Math.Max(0, _sites[row].Weight);
                negative += Math.Max(0, -_sites[row].Weight);
            }

            var excess = Math.Max(0, negative - mostNegative);
            foreach (var row in rows.AsSpan())
            {
                var own = _sites[row].Weight;
                var weight = own * Math.Max(0, 1 - (excess / (own > 0 ? positive : negative)));
                Weights[row] = Math.Abs(weight) > LeastWeight ? weight : LeastWeight;
            }
        }
    }

    /// <summary>Sets the responses that give each site its slope at its fitted lag, with this share of the slope's last change.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Respond(double shareOfChange)
    {
        for (var row = 0; row < _sites.Length; row++)
        {
            ref var site = ref _sites[row];

            // The fitted lag gives way to a site's pull, so the site must change by more than the slope that is wanted.
            var gain = 1 + (Math.Max(0, Weights[row]) * site.CavityVariance);
            Responses[row] = site.FittedSeconds + ((site.Slope + (shareOfChange * gain * site.SlopeChange)) / Weights[row]);
        }
    }

    /// <summary>Moves each site towards its profile, and returns the root mean square of the moves, in standard deviations.</summary>
    /// <param name="slopes">Py, for the weights and responses as they are.</param>
    /// <param name="diagonal">That of P.</param>
    /// <param name="scatter">τ², the variance of a usual lag about its fitted one.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Match(double[] slopes, double[] diagonal, double scatter)
    {
        double widest = 4 * profiles.LimitSeconds * profiles.LimitSeconds, squares = 0;
        for (var row = 0; row < _sites.Length; row++)
        {
            ref var site = ref _sites[row];
            site.Slope = slopes[row];
            site.FittedSeconds = Responses[row] - (site.Slope / Weights[row]);

            // The cavity is what the other rows say of this one's fitted lag.
            var variance = site.CavityVariance = Math.Clamp((1 / diagonal[row]) - (1 / Weights[row]), 0, widest);
            var mean = site.FittedSeconds - (variance * site.Slope);
            (site.LogOdds, var slope, var bend) = profiles.Smoothed(row, mean, variance + scatter);

            var weightChange = (bend / (1 - (bend * variance))) - site.Weight;
            var swingsBack = weightChange * site.WeightChange < 0 && Math.Abs(weightChange) > Math.Abs(site.WeightChange) / 2;
            site.Share *= swingsBack && site.Share > LeastShare ? Damping : 1;
            site.WeightChange = weightChange;
            site.Weight += site.Share * weightChange;
            site.SlopeChange = site.Share * (slope - site.Slope);

            var moveOfWeight = site.Share * weightChange * scatter;
            squares += (site.SlopeChange * site.SlopeChange * (variance + scatter)) + (moveOfWeight * moveOfWeight);
        }

        return Math.Sqrt(squares / _sites.Length);
    }

    /// <summary>The logarithm of a site is a parabola, known by its weight and its slope at the fitted lag.</summary>
    private struct Site
    {
        public double FittedSeconds;
        public double CavityVariance;
        public double Slope;
        public double SlopeChange;
        public double Weight;
        public double WeightChange;
        public double Share;
        public double LogOdds;
    }
}
