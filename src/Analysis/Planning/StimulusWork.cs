using Empalign.Analysis.Simulation;
using Empalign.Analysis.Studies;
using Empalign.Core.Alignment;
using Empalign.Core.Curves;
using Empalign.Core.Timing;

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
    public JobKind Kind { get; init; }

    public long JobsPerPair => (1L + Surrogates.Parts) * Settings.Length;

    public (int Pair, int Part, int Setting) Locate(long job)
    {
        var (pair, withinPair) = Math.DivRem(job - FirstJob, JobsPerPair);
        var (part, setting) = Math.DivRem(withinPair, Settings.Length);
        return ((int)pair, (int)part, (int)setting);
    }

    public JobRange JobsOfPairs(int firstPair, int count) => new(FirstJob + (firstPair * JobsPerPair), count * JobsPerPair);

    /// <summary>
    /// Whether the pair will be aligned, as far as its samples tell. Its coverage is the share of the stimulus that both
    /// the perceiver and the target rated, and is null when there is no target to cover.
    /// </summary>
    public (PairStatus Status, double? Coverage) Screen(Ratings ratings)
    {
        if (Target.Grid is not { } grid)
        {
            return (Target.Status, null);
        }

        var (own, coverage) = Screening.OfPerceiver(ratings, grid, MinCoverage);

        // A consensus's gaps are those of its members, so they say nothing of a rating that is left out of it.
        var outsideConsensus = Target.ConsensusCount > 0 && own != PairStatus.Ok;
        if (Target.Gaps.Length > 0 && !outsideConsensus)
        {
            coverage = Coverage.Shared(ratings, grid, Target.Gaps);
        }

        return (StatusOf(own, coverage), coverage);
    }

    /// <summary>
    /// Brings one pair's stored results in line with <see cref="Screen"/>, in place.
    /// A run.db of format 1 may hold alignments that were made without regard to the target's gaps.
    /// </summary>
    public void Rescreen(Ratings ratings, Span<JobResult> results)
    {
        if (Target.Gaps.Length == 0)
        {
            return;
        }

        var (status, coverage) = Screen(ratings);
        foreach (ref var result in results)
        {
            result = result switch
            {
                _ when status != PairStatus.Ok => new JobResult.Skipped(status, coverage),
                JobResult.Aligned aligned => aligned with { Coverage = coverage.GetValueOrDefault() },
                JobResult.Skipped skipped => skipped with { Coverage = coverage },
                _ => result,
            };
        }
    }

    /// <summary>The grid curves of a pair that passed <see cref="Screen"/>.</summary>
    public PairCurves CurvesOf(PairRatings pair)
    {
        var grid = Target.Grid.GetValueOrDefault();
        var (observed, swings) = Resampling.Fit(pair.Own, grid, Smoothing);
        var otherSessions = pair.OtherSessions.Select(ratings => Resampling.OnGrid(ratings, grid, Smoothing));
        return new PairCurves(Target.CurveFor([observed, .. otherSessions]), observed, swings);
    }

    /// <summary>The traces of a pair that passed <see cref="Screen"/>.</summary>
    public (Trace Target, Trace Perceiver) TracesOf(PairRatings pair)
    {
        var grid = Target.Grid.GetValueOrDefault();
        var perceiver = Trace.Of(pair.Own, grid);
        var otherSessions = pair.OtherSessions.Select(ratings => Trace.LevelsOf(ratings, grid));
        return (Target.TraceFor([perceiver.Levels, .. otherSessions]), perceiver);
    }

    private PairStatus StatusOf(PairStatus own, double coverage)
    {
        if (Target.Status != PairStatus.Ok)
        {
            return Target.Status;
        }

        if (own != PairStatus.Ok)
        {
            return own;
        }

        if (Target.ConsensusCount == 1)
        {
            return PairStatus.NoTarget;
        }

        return Screening.IsTooLow(coverage, MinCoverage) ? PairStatus.LowSharedCoverage : PairStatus.Ok;
    }
}
