using Empalign.Analysis.Models;
using Empalign.Analysis.Results;
using Empalign.Analysis.Studies;
using Empalign.Analysis.Tables;
using Empalign.Core.Alignment;

namespace Empalign.Analysis.Summaries;

/// <summary>Something that a reader of the statistics should know, as data.</summary>
internal abstract record SummaryNotice
{
    private SummaryNotice()
    {
    }

    /// <summary>None of the perceivers has the covariate, so it is skipped.</summary>
    public sealed record CovariateUnmatched(string Covariate, IReadOnlyList<string> Perceivers) : SummaryNotice;

    /// <summary>The covariate is the same for everyone, so it is skipped.</summary>
    public sealed record CovariateConstant(string Covariate) : SummaryNotice;

    /// <summary>Some of <c>PerceiverCount</c> perceivers lack the covariate, and are left out of its associations.</summary>
    public sealed record CovariateIncomplete(string Covariate, IReadOnlyList<string> Lacking, int PerceiverCount) : SummaryNotice;

    /// <summary>These perceivers' value is so far from the others' that it decides the covariate's slopes.</summary>
    public sealed record CovariateOutlier(string Covariate, double Value, IReadOnlyList<string> Perceivers) : SummaryNotice;

    /// <summary>The mixed models leave these stimuli out.</summary>
    public sealed record StimuliWithoutGroup(IReadOnlyList<string> Stimuli) : SummaryNotice;

    /// <summary>These stimuli have a group and no ratings.</summary>
    public sealed record GroupedStimuliNotRated(IReadOnlyList<string> Stimuli) : SummaryNotice;

    /// <summary>These groups get least-squares lines in place of mixed models.</summary>
    public sealed record GroupsOfOneStimulus(IReadOnlyList<string> Groups) : SummaryNotice;

    /// <summary>In one group, the ratings of the stimulus <c>Larger</c> are many times the size of those of <c>Smaller</c>.</summary>
    public sealed record GroupMixesScales(string Group, string Smaller, string Larger) : SummaryNotice;

    /// <summary>The method that the others are compared with was not run.</summary>
    public sealed record ReferenceNotRun(AlignmentMethod Reference) : SummaryNotice;

    /// <summary>Before any alignment, these ratings are their target's but for the scale.</summary>
    public sealed record CopiesOfTarget(IReadOnlyList<RatingKey> Ratings) : SummaryNotice;

    /// <summary>Under some setting these ratings correlate so nearly ±1 that their Fisher z, at most <c>LargestZ</c> in size, swamps a mean.</summary>
    public sealed record PerfectCorrelations(IReadOnlyList<RatingKey> Ratings, double LargestZ) : SummaryNotice;

    /// <summary>These stimuli have two usable perceivers, so each one's consensus is the other.</summary>
    public sealed record ConsensusOfOneOther(IReadOnlyList<string> Stimuli) : SummaryNotice;

    /// <summary>The perceivers of these stimuli, on average, go against the mean of the others.</summary>
    public sealed record ConsensusOpposed(IReadOnlyList<string> Stimuli) : SummaryNotice;

    /// <summary>In each set, several perceivers have the same rating of one stimulus.</summary>
    public sealed record IdenticalRatings(IReadOnlyList<IReadOnlyList<RatingKey>> Sets) : SummaryNotice;

    /// <summary>Perceivers rated different stimuli. The mean Fisher z of one's is <c>GapZ</c> above that of another's.</summary>
    public sealed record UnevenStimuli(string WithEasiest, string WithHardest, double GapZ) : SummaryNotice;

    /// <summary>The smoothed curves of these ratings swing far outside them.</summary>
    public sealed record SplinesOvershoot(IReadOnlyList<RatingKey> Ratings) : SummaryNotice;

    /// <summary>At the largest ν of `bayes`, no perceiver can be seen to follow the targets.</summary>
    public sealed record NoLagCanBeTold(double NuSeconds) : SummaryNotice;

    /// <summary>At the largest ν of `bayes`, so many of the lags that could be told are near it.</summary>
    public sealed record LagsNearLimit(double NuSeconds, int Count, int Total) : SummaryNotice;

    /// <summary>So many raters' lags rest on samples that are too far apart.</summary>
    public sealed record SamplesTooCoarse(int Count, int Total) : SummaryNotice;

    /// <summary>At these ν of `bayes` the pooling ran out of sweeps, and its last one moved a lag by up to <c>MoveSeconds</c>.</summary>
    public sealed record PoolingUnsettled(IReadOnlyList<double> NuSeconds, double MoveSeconds) : SummaryNotice;

    /// <summary>Without these perceivers, the headline setting's numbers would be far from what they are. The opposed ones have a negative mean r.</summary>
    public sealed record Influence(IReadOnlyList<string> Perceivers, AlignmentSetting Setting, IReadOnlyList<Shift> Shifts, IReadOnlyList<string> Opposed)
        : SummaryNotice;

    /// <summary>Under the headline setting, most of what tells the perceivers' scores apart is noise.</summary>
    public sealed record LowReliability(ReliabilityRow Row) : SummaryNotice;

    /// <summary>The study's model leaves something out, or cannot show all that it asks.</summary>
    public sealed record ModelInDoubt(ModelDoubt Doubt) : SummaryNotice;

    /// <summary>A simulation's means leave out some of its alignments, whose rating was flat or whose job failed.</summary>
    public sealed record SimulatedAlignmentsLeftOut(long Count, long Total) : SummaryNotice;
}

/// <summary>Watches the results go by, a stimulus at a time, for a sign that an assumption of the statistics does not hold.</summary>
internal interface IResultCheck
{
    void Add(StimulusResults stimulus, PairResult pair);

    /// <summary>What it found, once it has seen every pair.</summary>
    IEnumerable<SummaryNotice> Notices();
}
