using Empalign.Analysis.Simulation;
using Empalign.Analysis.Studies;
using Empalign.Core.Alignment;
using Empalign.Core.Curves;

namespace Empalign.Analysis.Planning;

/// <summary>
/// All that a worker needs to know about a stimulus, and no name. Its jobs are numbered from <see cref="FirstJob"/>
/// by pair, then part, then setting. Part 0 is the real alignment, and each later part a share of the surrogates.
/// That numbering is part of the run.db format.
/// </summary>
/// <param name="FirstJob">The id of its first job.</param>
/// <param name="Target">What perceivers are aligned to.</param>
/// <param name="Settings">The methods and ν.</param>
/// <param name="Smoothing">How a perceiver's samples become a curve.</param>
/// <param name="MinCoverage">The least coverage that is aligned.</param>
/// <param name="Surrogates">The surrogates of each alignment.</param>
/// <param name="Scenario">How workers generate the perceivers, in a simulation.</param>
internal sealed record StimulusWork(
    long FirstJob,
    Target Target,
    AlignmentSetting[] Settings,
    Smoothing Smoothing,
    double MinCoverage,
    SurrogatePlan Surrogates,
    Scenario? Scenario = null)
{
    public long JobsPerPair => (1L + Surrogates.Parts) * Settings.Length;

    public (int Pair, int Part, int Setting) Locate(long job)
    {
        var (pair, withinPair) = Math.DivRem(job - FirstJob, JobsPerPair);
        var (part, setting) = Math.DivRem(withinPair, Settings.Length);
        return ((int)pair, (int)part, (int)setting);
    }

    public JobRange JobsOfPairs(int firstPair, int count) => new(FirstJob + (firstPair * JobsPerPair), count * JobsPerPair);

    /// <summary>Whether the pair will be aligned, as far as its samples tell, and its coverage when there is a target to cover.</summary>
    public (PairStatus Status, double? Coverage) Screen(Ratings ratings)
    {
        if (Target.Grid is not { } grid)
        {
            return (Target.Status, null);
        }

        var (own, coverage) = Screening.OfPerceiver(ratings, grid, MinCoverage);
        var status = Target.Status != PairStatus.Ok ? Target.Status
            : own == PairStatus.Ok && Target.ConsensusCount == 1 ? PairStatus.NoTarget
            : own;
        return (status, coverage);
    }

    /// <summary>The grid curves of a pair that passed <see cref="Screen"/>.</summary>
    public PairCurves CurvesOf(Ratings ratings)
    {
        var observed = Resampling.OnGrid(ratings, Target.Grid.GetValueOrDefault(), Smoothing);
        return new PairCurves(Target.CurveFor(observed), observed);
    }
}
