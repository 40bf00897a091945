using Empalign.Analysis.Simulation;
using Empalign.Analysis.Studies;

namespace Empalign.Analysis.Planning;

/// <summary>Tells which pairs' results differ between R's spline and the one that is refitted where it swings.</summary>
internal static class Refits
{
    /// <summary>
    /// Whether the pair's target, anyone in its consensus or its perceiver is refitted. The stimulus may have been planned with either spline.
    /// It costs at most one curve's smoothing.
    /// </summary>
    public static bool IsRefitted(this PlannedStimulus stimulus, int pair)
    {
        var work = stimulus.Work;
        if (!work.Smoothing.Spline)
        {
            return false;
        }

        if (work.Scenario is { } scenario)
        {
            return work.Target.Swings || (scenario.Rounded && scenario.Draw(pair, work.Target.Values, work.Smoothing).Swings);
        }

        var ratings = stimulus.Responses[pair].Ratings;
        return work.Screen(ratings).Status == PairStatus.Ok && (work.Target.Swings || work.CurvesOf(stimulus.RatingsOf(pair)).Swings);
    }
}
