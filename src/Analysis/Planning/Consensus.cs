using Empalign.Analysis.Methods;
using Empalign.Analysis.Studies;
using Empalign.Core;
using Empalign.Core.Curves;
using Empalign.Core.Statistics;
using Empalign.Core.Timing;

namespace Empalign.Analysis.Planning;

/// <summary>Makes a stimulus's target from its perceivers. Each person counts once, as the mean of their usable sessions.</summary>
internal static class Consensus
{
    private const int PeopleAtOnce = 64;

    // The variance of a sum of unrelated curves is the sum of their variances, and agreement only raises it.
    private const double CancellingVarianceShare = 0.05;

    /// <summary>The ratings that enter a consensus.</summary>
    public static List<Response> Members(IEnumerable<Response> responses, Grid grid, double minCoverage) =>
        [.. responses.Where(response => Screening.OfPerceiver(response.Ratings, grid, minCoverage).Status == PairStatus.Ok)];

    public static Target Of(IReadOnlyList<Response> responses, Grid? grid, AnalysisOptions options)
    {
        if (grid is not { } on)
        {
            return new Target(PairStatus.TooFewSamples, null, []);
        }

        var people = Members(responses, on, options.MinCoverage).GroupBy(member => member.Key.Perceiver).Select(person => person.ToArray()).ToList();
        var sum = new double[on.Count];
        double ownSquares = 0;
        var swinging = new List<RatingKey>();
        foreach (var (sessions, curves) in InOrder(people, member => Resampling.Fit(member.Ratings, on, options.Smoothing)))
        {
            var curve = Target.MeanOf(Array.ConvertAll(curves, fitted => fitted.Values));
            Dense.AddScaled(1, curve, sum);
            ownSquares += RegressionSums.Of(curve, curve).Sxx;
            swinging.AddRange(sessions.Where((_, i) => curves[i].Swings).Select(member => member.Key));
        }

        var fullest = people.Select(sessions => sessions.Select(member => member.Ratings).MaxBy(ratings => Coverage.Of(ratings, on))!);
        var gaps = people.Count > 1 ? Coverage.ConsensusGaps(fullest, on) : [];
        return new Target(PairStatus.Ok, on, sum, people.Count)
        {
            Gaps = gaps,
            Trace = options.HasTiming() ? TraceOf(people, on, gaps) : null,
            Swings = swinging.Count > 0,
            SwingingMembers = swinging,
            Cancels = RegressionSums.Of(sum, sum).Sxx < CancellingVarianceShare * ownSquares,
        };
    }

    // A consensus is known at least as often as the perceiver who is compared with it, so it has no step of its own.
    private static Trace TraceOf(List<Response[]> people, Grid grid, Stretch[] gaps)
    {
        var sum = new double[Trace.CellCount(grid)];
        foreach (var (_, levels) in InOrder(people, member => Trace.LevelsOf(member.Ratings, grid)))
        {
            Dense.AddScaled(1, Target.MeanOf(levels), sum);
        }

        return new Trace(sum, Trace.CellsIn(gaps, grid), StepSeconds: 0);
    }

    // Computed in parallel but given in order, so that a sum has the same bits on any number of cores.
    private static IEnumerable<(Response[] Sessions, T[] Computed)> InOrder<T>(List<Response[]> people, Converter<Response, T> compute) => people
        .Chunk(PeopleAtOnce)
        .SelectMany(chunk => chunk.AsParallel().AsOrdered().Select(sessions => (sessions, Array.ConvertAll(sessions, compute))));
}
