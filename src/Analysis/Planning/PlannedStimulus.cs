using Empalign.Analysis.Studies;
using Empalign.Core.Curves;
using Empalign.Core.Timing;

namespace Empalign.Analysis.Planning;

/// <summary>One stage's jobs for one stimulus of a study, or for one stimulus under one condition of a simulation.</summary>
internal sealed record PlannedStimulus(string Name, StimulusWork Work, int PairCount, IReadOnlyList<Response> Responses, string Condition = "")
{
    /// <summary>The samples of the target's own rating; empty for a consensus.</summary>
    public Ratings TargetRatings { get; init; } = Ratings.Empty;

    /// <summary>Where a simulation repeats a condition, the number of this study among them, from 0.</summary>
    public int Replicate { get; init; }

    public JobRange Jobs => Work.JobsOfPairs(0, PairCount);

    /// <summary>Whether the perceiver's samples, or the target's, are too far apart to tell a lag. No simulated perceiver's are.</summary>
    public bool IsCoarse(int pair) =>
        LagDoubts.IsCoarse(Work.Target.Trace?.StepSeconds ?? 0) || (Work.Scenario is null && LagDoubts.IsCoarse(Responses[pair].Ratings));

    public PairRatings RatingsOf(int pair)
    {
        var (key, own) = Responses[pair];
        if (key.Session is null || Work.Target is not { ConsensusCount: > 0, Grid: { } grid })
        {
            return new PairRatings(own, []);
        }

        // A person's sessions are neighbours.
        IEnumerable<Response> Neighbours(int direction) => Enumerable.InfiniteSequence(pair + direction, direction)
            .TakeWhile(other => other >= 0 && other < PairCount && Responses[other].Key.Perceiver == key.Perceiver)
            .Select(other => Responses[other]);
        var members = Consensus.Members([.. Neighbours(-1), .. Neighbours(1)], grid, Work.MinCoverage);
        return new PairRatings(own, [.. members.Select(member => member.Ratings)]);
    }

    /// <summary>
    /// Whether the pair's results differ between R's spline and the one that is refitted where it swings: whether its target, anyone in its
    /// consensus or its perceiver is refitted. The stimulus may have been planned with either spline. It costs at most one curve's smoothing.
    /// </summary>
    public bool IsRefitted(int pair) => Work switch
    {
        { Smoothing.Spline: false } => false,
        { Scenario: { } scenario } => Work.Target.Swings || (scenario.Rounded && scenario.Draw(pair, Work.Target.Values, Work.Smoothing).Swings),
        _ => Work.Screen(Responses[pair].Ratings).Status == PairStatus.Ok && (Work.Target.Swings || Work.CurvesOf(RatingsOf(pair)).Swings),
    };
}
