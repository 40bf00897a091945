using Empalign.Analysis.Studies;
using Empalign.Core.Curves;

namespace Empalign.Analysis.Planning;

/// <summary>Something that the user should know about a run's curves or options, as data.</summary>
internal abstract record PlanNotice
{
    /// <summary>Whether it only records what was done. Otherwise it is a warning, or the reason for a refusal.</summary>
    public virtual bool IsNote => false;

    /// <summary>R's spline swings far outside the ratings of these stimuli's targets.</summary>
    public sealed record TargetsSwing(IReadOnlyList<string> Stimuli, bool Refitted) : PlanNotice
    {
        public override bool IsNote => Refitted;
    }

    /// <summary>R's spline swings far outside these ratings, which enter the other perceivers' consensus.</summary>
    public sealed record ConsensusSwings(IReadOnlyList<RatingKey> Ratings, bool Refitted) : PlanNotice
    {
        public override bool IsNote => Refitted;
    }

    /// <summary>A target with gaps, of which <c>Longest</c> is the longest. <c>TooLow</c> says that its coverage is below the minimum.</summary>
    public sealed record TargetHasGaps(string Stimulus, double Coverage, Stretch Longest, bool TooLow) : PlanNotice
    {
        public override bool IsNote => !TooLow;
    }

    /// <summary>A consensus with a stretch, too long to be the ragged end of a recording, that fewer than two perceivers rated.</summary>
    public sealed record ConsensusHasGaps(string Stimulus, Stretch Longest) : PlanNotice
    {
        public override bool IsNote => true;
    }

    /// <summary>Ratings whose range is so much wider than the others' that they outweigh them in a consensus.</summary>
    public sealed record ConsensusDominated(IReadOnlyList<RatingKey> Ratings) : PlanNotice;

    /// <summary>Stimuli whose ratings add up to nearly a constant, so that each perceiver's consensus is their own mirror image.</summary>
    public sealed record ConsensusCancels(IReadOnlyList<string> Stimuli) : PlanNotice;

    /// <summary>Stimuli that are shorter than every positive ν. The duration is the first one's.</summary>
    public sealed record ShorterThanNu(IReadOnlyList<string> Stimuli, double DurationSeconds, double NuSeconds) : PlanNotice;

    /// <summary>Stimuli on whose grid a ν allows no warping. The step is the first one's.</summary>
    public sealed record NuBelowGridStep(IReadOnlyList<string> Stimuli, double StepSeconds, double NuSeconds) : PlanNotice;

    /// <summary>Curves whose knots are further apart than the smallest ν. The stimulus and the spacing are the widest's.</summary>
    public sealed record SparseKnots(string Stimulus, double SpacingSeconds, int CurveCount, double NuSeconds) : PlanNotice;

    /// <summary>Curves whose samples are further apart than the largest ν. The step is the widest.</summary>
    public sealed record SparseSamples(IReadOnlyList<string> Targets, IReadOnlyList<RatingKey> Ratings, double StepSeconds, double NuSeconds) : PlanNotice;

    public sealed record SimulationTargetLeftOut(string Stimulus, PairStatus Status) : PlanNotice;

    public sealed record SimulationTargetRescaled(string Stimulus, double Lowest, double Highest) : PlanNotice;

    public sealed record SimulationTargetHasGaps(string Stimulus, double Coverage) : PlanNotice;

    public sealed record NoSimulationTarget(IReadOnlyList<SimulationTargetLeftOut> LeftOut) : PlanNotice;

    public sealed record TrueLagTooLong(double LargestSeconds) : PlanNotice;

    public sealed record NuTooLargeForBayes(double LargestSeconds) : PlanNotice;

    public sealed record NothingToAlign : PlanNotice;

    public sealed record TooManyJobs(long JobCount) : PlanNotice;

    public sealed record GridTooLarge(string Stimulus, double DurationSeconds, int PointCount) : PlanNotice;

    public sealed record WorkspaceTooLarge(string Stimulus, double DurationSeconds, int PointCount, long Bytes, bool Unbanded) : PlanNotice;
}

/// <summary>A run cannot be planned as it stands. Whoever speaks to the user words the notice.</summary>
internal sealed class PlanRefusedException(PlanNotice notice) : Exception(notice.ToString())
{
    public PlanNotice Notice => notice;
}
