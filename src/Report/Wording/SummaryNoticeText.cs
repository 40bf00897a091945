using System.Globalization;
using Empalign.Analysis.Methods;
using Empalign.Analysis.Studies;
using Empalign.Analysis.Summaries;

namespace Empalign.Report.Wording;

/// <summary>The statistics' notices in words, with the flags that would help. Users' text is not escaped.</summary>
internal static class SummaryNoticeText
{
    private const int MostNames = 10;

    public static string Text(this SummaryNotice notice) => notice switch
    {
        SummaryNotice.CovariateUnmatched(var covariate, var perceivers) =>
            $"Covariate {covariate} is skipped: no analysed perceiver has a value. Check that its file names them as the ratings do ({List(perceivers)}).",
        SummaryNotice.CovariateConstant(var covariate) =>
            $"Covariate {covariate} is skipped: it is the same for every analysed perceiver.",
        SummaryNotice.CovariateIncomplete(var covariate, var lacking, var perceiverCount) =>
            $"Covariate {covariate} is missing for {lacking.Count} of {perceiverCount} analysed perceivers, so its associations leave out {List(lacking)}.",
        SummaryNotice.StimuliWithoutGroup(var stimuli) =>
            $"These stimuli have no group in the --stimuli file, so the mixed models leave them out: {List(stimuli)}.",
        SummaryNotice.GroupedStimuliNotRated(var stimuli) =>
            $"The --stimuli file names stimuli that are not in the ratings: {List(stimuli)}.",
        SummaryNotice.GroupsOfOneStimulus(var groups) =>
            $"These groups have one stimulus, so each perceiver gets a least-squares line in place of a mixed model: {List(groups)}.",
        SummaryNotice.ReferenceNotRun(var reference) =>
            $"Methods are compared with {reference.Descriptor().Name}, which is not among --methods, so the comparisons are empty.",
        SummaryNotice.CopiesOfTarget(var ratings) =>
            "These ratings correlate perfectly with their target, and a Fisher z above 10 dominates any mean or slope that it enters. "
            + $"Check that no target is among the perceivers: {List(ratings)}.",
        SummaryNotice.SplinesOvershoot(var ratings) =>
            PlanNoticeText.Swings(ratings, refitted: false),
        SummaryNotice.SimulatedAlignmentsLeftOut(var count, var total) =>
            $"{count.ToString("N0", CultureInfo.InvariantCulture)} of {Phrase.Count(total, "alignment")} are left out, "
            + "because the simulated rating was flat or the job failed. Column n counts the rest.",
        _ => throw new ArgumentOutOfRangeException(nameof(notice)),
    };

    private static string List<T>(IEnumerable<T> items) => Phrase.List(items.Select(item => $"{item}"), MostNames);
}
