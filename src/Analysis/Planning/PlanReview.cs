using Empalign.Analysis.Studies;
using Empalign.Core.Alignment;
using Empalign.Core.Curves;

namespace Empalign.Analysis.Planning;

/// <summary>Finds what is amiss with a plan's targets, and where its grid, knots or samples do not suit the ν that was asked for.</summary>
internal static class PlanReview
{
    // A rating with this many times the range of the upper quartile of its fellows is probably on another scale.
    private const double DominantRange = 5;

    public static List<PlanNotice> Of(RunDefinition definition, IReadOnlyList<PlannedStimulus> stimuli)
    {
        var smoothing = definition.Analysis.Smoothing;
        var isStudy = definition.Simulation is null;
        List<PlanNotice?> notices = [Swings(stimuli, definition.Study.Consensus, smoothing)];
        if (isStudy)
        {
            notices.AddRange(stimuli.Select(Gaps));
            notices.Add(DominatedConsensus(stimuli));
            notices.Add(CancellingConsensus(stimuli));
        }

        var nus = stimuli.SelectMany(stimulus => stimulus.Work.Settings).Select(setting => setting.NuSeconds ?? 0).Where(nu => nu > 0).ToList();
        if (nus.Count > 0)
        {
            notices.Add(NuBelowGridStep(stimuli, nus.Min()));
        }

        if (nus.Count > 0 && isStudy)
        {
            notices.Add(ShorterThanNu(stimuli, nus.Min()));
            notices.Add(SparseKnots(definition.Study, smoothing, nus.Min()));
            notices.Add(SparseSamples(definition.Study, nus.Max()));
        }

        return [.. notices.OfType<PlanNotice>()];
    }

    private static PlanNotice? Swings(IReadOnlyList<PlannedStimulus> stimuli, bool consensus, Smoothing smoothing)
    {
        var swinging = stimuli.Where(stimulus => stimulus.Work.Target.Swings).ToList();
        if (swinging.Count == 0)
        {
            return null;
        }

        return consensus
            ? new PlanNotice.ConsensusSwings([.. swinging.SelectMany(stimulus => stimulus.Work.Target.SwingingMembers)], smoothing.Refits)
            : new PlanNotice.TargetsSwing([.. swinging.Select(stimulus => stimulus.Name).Distinct()], smoothing.Refits);
    }

    private static PlanNotice? Gaps(PlannedStimulus stimulus)
    {
        var target = stimulus.Work.Target;
        if (target.Gaps.Length == 0)
        {
            return null;
        }

        var longest = target.Gaps.MaxBy(gap => gap.Seconds);
        if (target.ConsensusCount > 0)
        {
            return longest.Seconds > Sampling.ShortestGapSeconds ? new PlanNotice.ConsensusHasGaps(stimulus.Name, longest) : null;
        }

        var coverage = 1 - (target.Gaps.Sum(gap => gap.Seconds) / DurationSeconds(stimulus));
        return new PlanNotice.TargetHasGaps(stimulus.Name, coverage, longest, TooLow: target.Status == PairStatus.LowTargetCoverage);
    }

    private static PlanNotice.ConsensusDominated? DominatedConsensus(IReadOnlyList<PlannedStimulus> stimuli)
    {
        var dominant = new List<RatingKey>();
        foreach (var stimulus in stimuli.Where(stimulus => stimulus.Work.Target.ConsensusCount > 2))
        {
            var members = Consensus.Members(stimulus.Responses, stimulus.Work.Target.Grid.GetValueOrDefault(), stimulus.Work.MinCoverage);
            var ranges = members.ConvertAll(member => member.Ratings.Values.Max() - member.Ratings.Values.Min());
            var upperQuartile = ranges.Order().ElementAt(3 * (ranges.Count - 1) / 4);
            dominant.AddRange(members.Where((_, i) => ranges[i] > DominantRange * upperQuartile).Select(member => member.Key));
        }

        return dominant.Count == 0 ? null : new(dominant);
    }

    private static PlanNotice.ConsensusCancels? CancellingConsensus(IReadOnlyList<PlannedStimulus> stimuli)
    {
        var cancelling = stimuli.Where(stimulus => stimulus.Work.Target.Cancels).Select(stimulus => stimulus.Name).ToList();
        return cancelling.Count == 0 ? null : new(cancelling);
    }

    private static PlanNotice.NuBelowGridStep? NuBelowGridStep(IReadOnlyList<PlannedStimulus> stimuli, double smallestNu)
    {
        var narrowest = AlignmentSetting.Penalized(smallestNu);
        var coarse = stimuli.Where(stimulus => stimulus.Work.Target.Grid is { } grid && narrowest.BandCells(grid.Count, grid.StepSeconds) == 0).ToList();
        if (coarse.Count == 0)
        {
            return null;
        }

        return new([.. coarse.Select(stimulus => stimulus.Name).Distinct()], coarse[0].Work.Target.Grid.GetValueOrDefault().StepSeconds, smallestNu);
    }

    private static PlanNotice.ShorterThanNu? ShorterThanNu(IReadOnlyList<PlannedStimulus> stimuli, double smallestNu)
    {
        var brief = stimuli.Where(stimulus => stimulus.Work.Target.Grid is not null && DurationSeconds(stimulus) < smallestNu).ToList();
        return brief.Count == 0 ? null : new([.. brief.Select(stimulus => stimulus.Name)], DurationSeconds(brief[0]), smallestNu);
    }

    private static PlanNotice.SparseKnots? SparseKnots(Study study, Smoothing smoothing, double smallestNu)
    {
        if (!smoothing.Spline)
        {
            return null;
        }

        var sparse = (
            from curve in Curves(study)
            let spacing = KnotSpacingSeconds(curve.Ratings, smoothing)
            where spacing > smallestNu && spacing > 2 * Sampling.UsualStepSeconds(curve.Ratings)
            select (curve.Stimulus, Spacing: spacing)).ToList();
        if (sparse.Count == 0)
        {
            return null;
        }

        var widest = sparse.MaxBy(curve => curve.Spacing);
        return new(widest.Stimulus, widest.Spacing, sparse.Count, smallestNu);
    }

    // Gaps are measured in a rating's own steps, so one that is sparse throughout has full coverage.
    private static PlanNotice.SparseSamples? SparseSamples(Study study, double largestNu)
    {
        var longestStep = Math.Max(largestNu, Sampling.ShortestGapSeconds);

        // The median step is at most twice the mean, which spares most ratings a sort.
        var sparse = (
            from curve in Curves(study)
            where 2 * DurationSeconds(curve.Ratings) > longestStep * (Screening.DistinctTimes(curve.Ratings) - 1)
            let step = Sampling.UsualStepSeconds(curve.Ratings)
            where step > longestStep
            select (curve.Stimulus, curve.Key, Step: step)).ToList();
        if (sparse.Count == 0)
        {
            return null;
        }

        return new(
            [.. sparse.Where(curve => curve.Key is null).Select(curve => curve.Stimulus)],
            [.. sparse.Select(curve => curve.Key).OfType<RatingKey>()],
            sparse.Max(curve => curve.Step),
            largestNu);
    }

    /// <summary>Every rating that has enough samples to be fitted. A target's has no key.</summary>
    private static IEnumerable<(string Stimulus, RatingKey? Key, Ratings Ratings)> Curves(Study study) =>
        from stimulus in study.Stimuli
        from curve in stimulus.Responses.Select(response => (Key: (RatingKey?)response.Key, response.Ratings)).Prepend((Key: null, Ratings: stimulus.Target))
        where Screening.HasEnoughSamples(curve.Ratings)
        select (stimulus.Name, curve.Key, curve.Ratings);

    private static double KnotSpacingSeconds(Ratings ratings, Smoothing smoothing)
    {
        var duration = DurationSeconds(ratings);
        return duration / (SmoothingSpline.KnotCount(Screening.DistinctTimes(ratings), duration, smoothing.KnotSpacingSeconds) - 1);
    }

    private static double DurationSeconds(Ratings ratings) => ratings.TimesSeconds[^1] - ratings.TimesSeconds[0];

    private static double DurationSeconds(PlannedStimulus stimulus) => stimulus.Work.Target.Grid is { } grid ? grid.EndSeconds - grid.StartSeconds : 0;
}
