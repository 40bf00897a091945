using Empalign.Analysis.Methods;
using Empalign.Analysis.Studies;
using Empalign.Analysis.Summaries;
using Empalign.Analysis.Tables;
using Empalign.Core.Alignment;
using Empalign.Core.Timing;
using static System.FormattableString;

namespace Empalign.Report.Wording;

/// <summary>The statistics' notices in words, with the flags that would help. Users' text is not escaped.</summary>
internal static class SummaryNoticeText
{
    /// <summary>What must be said wherever a phase distance is shown.</summary>
    public const string PhaseCaution =
        "Phase distance is not a measure of lateness: it tells how unevenly time was stretched, and tends to be larger for a rater who holds still.";

    private const int MostNames = 10;

    public static Warning AsWarning(this SummaryNotice notice) => new(SeverityOf(notice), notice.Text());

    public static string Text(this SummaryNotice notice) => notice switch
    {
        SummaryNotice.CovariateUnmatched(var covariate, var perceivers) =>
            $"Covariate {Phrase.Quote(covariate)} is skipped: no analysed perceiver has a value. "
            + $"Check that its file names them as the ratings do ({List(perceivers)}).",
        SummaryNotice.CovariateConstant(var covariate) =>
            $"Covariate {Phrase.Quote(covariate)} is skipped: it is the same for every analysed perceiver.",
        SummaryNotice.CovariateIncomplete(var covariate, var lacking, var perceiverCount) =>
            $"Covariate {Phrase.Quote(covariate)} is missing for {lacking.Count} of {perceiverCount} analysed perceivers, "
            + $"so its associations leave out {List(lacking)}.",
        SummaryNotice.CovariateOutlier(var covariate, var value, var perceivers) =>
            $"Covariate {Phrase.Quote(covariate)} is {Phrase.Number(value)} for {List(perceivers)}, so far from everyone else's that it decides the slopes. "
            + $"If that stands for a missing value, empty those cells or add --missing {Phrase.Number(value)}.",
        SummaryNotice.StimuliWithoutGroup(var stimuli) =>
            $"These stimuli have no group in the --stimuli file, so the mixed models leave them out: {List(stimuli)}.",
        SummaryNotice.GroupedStimuliNotRated(var stimuli) =>
            $"The --stimuli file names stimuli that are not in the ratings: {List(stimuli)}.",
        SummaryNotice.GroupsOfOneStimulus(var groups) =>
            $"These groups have one stimulus, so each perceiver gets a least-squares line in place of a mixed model: {List(groups)}.",
        SummaryNotice.GroupMixesScales(var group, var smaller, var larger) =>
            $"In group {group}, the ratings of {larger} are many times the size of those of {smaller}. A mixed model assumes one scale, "
            + "so if theirs differ, rescale them or put them in different groups. Correlations are not affected.",
        SummaryNotice.ReferenceNotRun(var reference) =>
            $"Methods are compared with {reference.Descriptor().Name}, which is not among --methods, so the comparisons are empty.",
        SummaryNotice.CopiesOfTarget(var ratings) =>
            "These ratings correlate perfectly with their target, and a Fisher z above 10 dominates any mean or slope that it enters. "
            + $"Check that no target, or mean of the raters, is among the perceivers: {List(ratings)}.",
        SummaryNotice.PerfectCorrelations(var ratings, var largestZ) =>
            $"Under at least one method, these ratings correlate perfectly, or nearly so, with their target or its mirror image: {List(ratings)}. "
            + Invariant($"Their Fisher z, up to {largestZ:0.#} in size, swamps their perceiver's score and any mean or slope that it enters. ")
            + "A rating that moves only once or twice can be aligned that well by luck. Look at them in the report, and try the analysis without them.",
        SummaryNotice.ConsensusOfOneOther(var stimuli) =>
            $"Only two usable perceivers rated {List(stimuli)}, so each one's consensus is a single other rater. "
            + "Their r tells how well the two agree, and not which of them is the more accurate.",
        SummaryNotice.ConsensusOpposed(var stimuli) =>
            $"The perceivers of {List(stimuli)} mostly go against the mean of the others, so a consensus means nothing here. "
            + "Check whether some used the scale the other way round, or whether the ratings were centred or ranked at each time.",
        SummaryNotice.IdenticalRatings(var sets) =>
            $"Some ratings are identical: {List(sets.Select(Twins))}. "
            + "If one was entered twice, it counts twice in every mean, test and consensus, so remove the copy.",
        SummaryNotice.UnevenStimuli(var withEasiest, var withHardest, var gapZ) =>
            "Perceivers rated different stimuli, so perceiver_scores.csv mixes their accuracy with how easy their stimuli were: "
            + $"the mean Fisher z of those that {withEasiest} rated is {Invariant($"{gapZ:0.00}")} above that of {withHardest}'s. "
            + "Compare perceivers within a stimulus, or in a model with an effect for each stimulus.",
        SummaryNotice.SplinesOvershoot(var ratings) =>
            PlanNoticeText.Swings(ratings, refitted: false),
        SummaryNotice.NoLagCanBeTold(var nu) =>
            Invariant($"No perceiver can be seen to follow the targets within {nu} s, so each one's own lag under bayes means nothing here. ")
            + "The ratings may move too little, be on another clock than the targets', or be later than --nu allows.",
        SummaryNotice.LagsNearLimit(var nu, var count, var total) =>
            Invariant($"{count:N0} of {total:N0} perceivers' lags are near the limit of {nu} s, which may cut them and their intervals short. ")
            + Invariant($"Run again with a larger one, such as --nu {Math.Ceiling(nu) + 4}."),
        SummaryNotice.SamplesTooCoarse(var count, var total) =>
            Invariant($"{count:N0} of {total:N0} perceivers' lags rest on ratings or targets that were sampled over {LagDoubts.LongestStepSeconds} s apart. ")
            + "Such a lag can be off by seconds, and outside its interval, so do not interpret it. "
            + "If the ratings were averaged into bins, use the raw ones. If they are logged only when they change, add --hold 0.5.",
        SummaryNotice.PoolingUnsettled(var nus, var move) =>
            $"At nu = {Phrase.List(nus.Select(Phrase.Number))}, the pooling of bayes stopped after {Pooling.MostSweeps} sweeps without settling. "
            + Invariant($"The last sweep moved a perceiver's lag by up to {Math.Max(move, 0.01):F2} s, which the lags' intervals do not allow for."),
        SummaryNotice.Influence influence =>
            Influence(influence),
        SummaryNotice.LowReliability(var row) =>
            Invariant($"The reliability of {Score(row.Measure)} under {Setting(row.Method, row.NuSeconds)} is only {row.Reliability:0.00}: ")
            + "the stimuli hardly agree on how the perceivers rank. Do not interpret one person's score, and expect its relation to any trait to come out "
            + "too weak. Means of groups can still be compared.",
        SummaryNotice.ModelInDoubt({ Fits: [] } doubt) =>
            $"In the model, {doubt.Clause}.",
        SummaryNotice.ModelInDoubt(var doubt) =>
            $"In the model of {Phrase.List(doubt.Fits.Select(fit => Fit(fit.Outcome, fit.Setting.Method, fit.Setting.NuSeconds)), 4)}, {doubt.Clause}.",
        SummaryNotice.SimulatedAlignmentsLeftOut(var count, var total) =>
            Invariant($"{count:N0} of {total:N0} alignments are left out, ")
            + "because the simulated rating was flat or the job failed. Column n counts the rest.",
        _ => throw new ArgumentOutOfRangeException(nameof(notice)),
    };

    /// <summary>Names one outcome under one setting.</summary>
    public static string Fit(Measure outcome, AlignmentMethod method, double? nuSeconds) => $"{outcome.Name()} under {Setting(method, nuSeconds)}";

    // A new kind of notice counts as the worst until it is listed here.
    private static Severity SeverityOf(SummaryNotice notice) => notice switch
    {
        SummaryNotice.CovariateConstant or SummaryNotice.GroupedStimuliNotRated or SummaryNotice.ReferenceNotRun => Severity.Formality,
        SummaryNotice.CovariateUnmatched or SummaryNotice.CovariateIncomplete => Severity.Omission,
        SummaryNotice.StimuliWithoutGroup or SummaryNotice.GroupsOfOneStimulus => Severity.Omission,
        _ => Severity.Distortion,
    };

    private static string Influence(SummaryNotice.Influence influence)
    {
        static string Words(Shift shift) => shift.Number switch
        {
            HeadlineNumber.Accuracy => Invariant($"the mean r is {shift.With:0.00} with them and {shift.Without:0.00} without"),
            HeadlineNumber.Reliability =>
                Invariant($"the reliability of {Score(shift.Measure)} is {shift.With:0.00} with them and {shift.Without:0.00} without"),
            _ => $"the model's test of {Phrase.Quote(shift.Term)} gives {P(shift.With)} with them and {P(shift.Without)} without",
        };

        static string P(double p) => p < 0.001 ? "p < 0.001" : Invariant($"p = {p:0.000}");

        var (perceivers, setting, shifts, opposed) = influence;
        return $"{List(perceivers)} {(perceivers.Count == 1 ? "alone moves" : "together move")} the results. "
            + $"Under {Setting(setting.Method, setting.NuSeconds)}, {string.Join("; ", shifts.Select(Words))}. "
            + (opposed.Count > 0 ? $"The r of {List(opposed)} is negative, as when the scale is used backwards. " : "")
            + "Look at their ratings in the report, and give the results with and without them.";
    }

    private static string Score(Measure measure) => measure == Measure.FisherZ ? "accuracy" : "the lag";

    private static string Setting(AlignmentMethod method, double? nuSeconds) =>
        nuSeconds is { } nu ? $"{method.Name()} at nu = {Phrase.Number(nu)}" : method.Name();

    private static string Twins(IReadOnlyList<RatingKey> set) => $"{set[0]} (the same as {List(set.Skip(1).Select(Rater))})";

    private static string Rater(RatingKey key) => key.Session is null ? key.Perceiver : $"{key.Perceiver} in session {key.Session}";

    private static string List<T>(IEnumerable<T> items) => Phrase.List(items.Select(item => $"{item}"), MostNames);
}
