using Empalign.Analysis.Methods;
using Empalign.Analysis.Studies;
using Empalign.Core.Curves;
using Empalign.Core.Statistics;

namespace Empalign.Analysis.Planning;

/// <summary>What a stimulus's perceivers are aligned to.</summary>
/// <param name="Status">Anything but ok is the status of all its pairs.</param>
/// <param name="Grid">Null when there is no time range to cover.</param>
/// <param name="Values">The target's curve on the grid or, for a consensus, the sum of the usable perceivers' curves.</param>
/// <param name="ConsensusCount">How many curves that sum holds; 0 for a target's own rating.</param>
internal sealed record Target(PairStatus Status, Grid? Grid, double[] Values, int ConsensusCount = 0)
{
    private const int CurvesAtOnce = 64;

    // The variance of a sum of unrelated curves is the sum of their variances, and agreement only raises it.
    private const double CancellingVarianceShare = 0.05;

    /// <summary>The parts of the grid's range in which a perceiver has no rating to be compared with.</summary>
    public Stretch[] Gaps { get; init; } = [];

    /// <summary>Whether R's spline swings far outside the target's ratings, or those of someone in the consensus. Workers are not told.</summary>
    public bool Swings { get; init; }

    /// <summary>Those in the consensus whose spline swings. Workers are not told.</summary>
    public IReadOnlyList<RatingKey> SwingingMembers { get; init; } = [];

    /// <summary>Whether the curves in the consensus add up to nearly a constant. Workers are not told.</summary>
    public bool Cancels { get; init; }

    public static Target OfSelfRating(Ratings ratings, Grid? grid, AnalysisOptions options)
    {
        var status = Screening.OfTarget(ratings);
        if (status != PairStatus.Ok || grid is not { } on)
        {
            return new Target(status, grid, []);
        }

        Stretch[] gaps = [.. Coverage.Gaps(ratings)];
        if (Screening.IsTooLow(Coverage.Of(ratings, on), options.MinCoverage))
        {
            return new Target(PairStatus.LowTargetCoverage, on, []) { Gaps = gaps };
        }

        var curve = Resampling.Fit(ratings, on, options.Smoothing);
        return new Target(status, on, curve.Values) { Gaps = gaps, Swings = curve.Swings };
    }

    public static Target OfConsensus(IReadOnlyList<Response> responses, Grid? grid, AnalysisOptions options)
    {
        if (grid is not { } on)
        {
            return new Target(PairStatus.TooFewSamples, null, []);
        }

        var members = Members(responses, on, options.MinCoverage);
        var sum = new double[on.Count];
        double ownSquares = 0;
        var swinging = new List<RatingKey>();
        foreach (var chunk in members.Chunk(CurvesAtOnce))
        {
            // Smoothed in parallel but added in order, so the sum has the same bits on any number of cores.
            var curves = chunk.AsParallel().AsOrdered().Select(member => (member.Key, Resampling.Fit(member.Ratings, on, options.Smoothing)));
            foreach (var (key, curve) in curves)
            {
                for (var i = 0; i < sum.Length; i++)
                {
                    sum[i] += curve.Values[i];
                }

                ownSquares += RegressionSums.Of(curve.Values, curve.Values).Sxx;
                if (curve.Swings)
                {
                    swinging.Add(key);
                }
            }
        }

        return new Target(PairStatus.Ok, on, sum, members.Count)
        {
            Gaps = members.Count > 1 ? Coverage.ConsensusGaps(members.Select(member => member.Ratings), on) : [],
            Swings = swinging.Count > 0,
            SwingingMembers = swinging,
            Cancels = RegressionSums.Of(sum, sum).Sxx < CancellingVarianceShare * ownSquares,
        };
    }

    /// <summary>The ratings that enter a consensus.</summary>
    public static List<Response> Members(IEnumerable<Response> responses, Grid grid, double minCoverage) =>
        [.. responses.Where(response => Screening.OfPerceiver(response.Ratings, grid, minCoverage).Status == PairStatus.Ok)];

    /// <summary>The curve that one usable perceiver is aligned to. A consensus leaves that perceiver out.</summary>
    public double[] CurveFor(double[] observed) =>
        ConsensusCount == 0 ? Values : [.. Values.Select((sum, i) => (sum - observed[i]) / (ConsensusCount - 1))];

    /// <summary>Whether a pair's target never moves. Where the others cancel, a consensus is left with rounding errors of the perceiver's size.</summary>
    public bool IsFlatFor(PairCurves curves) => Screening.IsFlat(curves.Target, ConsensusCount == 0 ? 0 : curves.Observed.Max(Math.Abs));
}
