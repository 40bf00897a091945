using Empalign.Analysis.Methods;
using Empalign.Analysis.Studies;
using Empalign.Core.Curves;

namespace Empalign.Analysis.Planning;

/// <summary>What a stimulus's perceivers are aligned to.</summary>
/// <param name="Status">Anything but ok is the status of all its pairs.</param>
/// <param name="Grid">Null when there is no time range to cover.</param>
/// <param name="Values">The target's curve on the grid or, for a consensus, the sum of the usable perceivers' curves.</param>
/// <param name="ConsensusCount">How many curves that sum holds; 0 for a target's own rating.</param>
internal sealed record Target(PairStatus Status, Grid? Grid, double[] Values, int ConsensusCount = 0)
{
    private const int CurvesAtOnce = 64;

    public static Target OfSelfRating(Ratings ratings, Grid? grid, Smoothing smoothing)
    {
        var status = Screening.OfTarget(ratings);
        return new Target(status, grid, status == PairStatus.Ok && grid is { } on ? Resampling.OnGrid(ratings, on, smoothing) : []);
    }

    public static Target OfConsensus(IReadOnlyList<Response> responses, Grid? grid, AnalysisOptions options)
    {
        if (grid is not { } on)
        {
            return new Target(PairStatus.TooFewSamples, null, []);
        }

        var sum = new double[on.Count];
        var count = 0;
        var usable = responses.Where(response => Screening.OfPerceiver(response.Ratings, on, options.MinCoverage).Status == PairStatus.Ok);
        foreach (var chunk in usable.Chunk(CurvesAtOnce))
        {
            // Smoothed in parallel but added in order, so the sum has the same bits on any number of cores.
            foreach (var curve in chunk.AsParallel().AsOrdered().Select(response => Resampling.OnGrid(response.Ratings, on, options.Smoothing)))
            {
                count++;
                for (var i = 0; i < sum.Length; i++)
                {
                    sum[i] += curve[i];
                }
            }
        }

        return new Target(PairStatus.Ok, on, sum, count);
    }

    /// <summary>The curve that one usable perceiver is aligned to. A consensus leaves that perceiver out.</summary>
    public double[] CurveFor(double[] observed) =>
        ConsensusCount == 0 ? Values : [.. Values.Select((sum, i) => (sum - observed[i]) / (ConsensusCount - 1))];
}
