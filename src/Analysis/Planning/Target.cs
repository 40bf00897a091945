using Empalign.Analysis.Methods;
using Empalign.Analysis.Studies;
using Empalign.Core.Curves;
using Empalign.Core.Timing;

namespace Empalign.Analysis.Planning;

/// <summary>What a stimulus's perceivers are aligned to.</summary>
/// <param name="Status">Anything but ok is the status of all its pairs.</param>
/// <param name="Grid">Null when there is no time range to cover.</param>
/// <param name="Values">The target's curve on the grid or, for a consensus, the sum of the usable perceivers' curves.</param>
/// <param name="ConsensusCount">How many people that sum holds; 0 for a target's own rating.</param>
internal sealed record Target(PairStatus Status, Grid? Grid, double[] Values, int ConsensusCount = 0)
{
    /// <summary>The parts of the grid's range in which a perceiver has no rating to be compared with.</summary>
    public Stretch[] Gaps { get; init; } = [];

    /// <summary>The target's own samples or, for a consensus, the sum of the people's, as `bayes` needs them. Null without that method.</summary>
    public Trace? Trace { get; init; }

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

        Stretch[] gaps = [.. Sampling.Gaps(ratings)];
        if (Screening.IsTooLow(Coverage.Of(ratings, on), options.MinCoverage))
        {
            return new Target(PairStatus.LowTargetCoverage, on, []) { Gaps = gaps };
        }

        var curve = Resampling.Fit(ratings, on, options.Smoothing);
        return new Target(status, on, curve.Values) { Gaps = gaps, Swings = curve.Swings, Trace = options.HasTiming() ? Trace.Of(ratings, on) : null };
    }

    /// <summary>One person's part in a consensus, from their curve in each session.</summary>
    public static double[] MeanOf(double[][] curves) =>
        curves.Length == 1 ? curves[0] : [.. curves[0].Select((_, i) => curves.Sum(curve => curve[i]) / curves.Length)];

    /// <summary>The curve that one usable perceiver is aligned to. A consensus leaves that person out.</summary>
    /// <param name="own">The person's curve in each of their sessions.</param>
    public double[] CurveFor(double[][] own) => WithoutPerson(Values, own);

    /// <summary>The same as <see cref="CurveFor"/>, for traces.</summary>
    public Trace TraceFor(double[][] ownLevels)
    {
        var trace = Trace ?? throw new InvalidOperationException("The target was planned without a trace.");
        return trace with { Levels = WithoutPerson(trace.Levels, ownLevels) };
    }

    /// <summary>Whether a pair's target never moves. Where the others cancel, a consensus is left with rounding errors of the perceiver's size.</summary>
    public bool IsFlatFor(PairCurves curves) => Screening.IsFlat(curves.Target, ConsensusCount == 0 ? 0 : curves.Observed.Max(Math.Abs));

    private double[] WithoutPerson(double[] values, double[][] own)
    {
        if (ConsensusCount == 0)
        {
            return values;
        }

        var person = MeanOf(own);
        return [.. values.Select((sum, i) => (sum - person[i]) / (ConsensusCount - 1))];
    }
}
