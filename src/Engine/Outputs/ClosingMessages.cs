using Empalign.Analysis.Planning;
using Empalign.Analysis.Studies;
using Empalign.Analysis.Summaries;
using Empalign.Report.Wording;

namespace Empalign.Engine.Outputs;

/// <summary>What only a study's results can show.</summary>
internal static class ClosingMessages
{
    public static IEnumerable<RunMessage> Of(RunPlan plan, StudyStatistics statistics)
    {
        foreach (var warning in RunMessage.Warnings(statistics.Notices.Select(SummaryNoticeText.AsWarning)))
        {
            yield return warning;
        }

        // The plan has named those in a consensus already.
        if (statistics.Refitted.Count > 0 && !plan.Definition.Study.Consensus)
        {
            yield return RunMessage.Note(PlanNoticeText.Swings(statistics.Refitted, refitted: true));
        }
    }

    /// <summary>Null when some pair is analysed.</summary>
    public static string? WhyEmpty(StudyStatistics statistics)
    {
        if (statistics.AnalysedPairCount > 0)
        {
            return null;
        }

        var reasons = statistics.Exclusions.Select(exclusion =>
            $"{exclusion.PairCount:N0} {exclusion.Status.Name()} ({exclusion.Status.Reason()}), such as {exclusion.FirstPairs[0].Key}");
        return $"No pair can be analysed, of {statistics.PairCount:N0}: {string.Join("; ", reasons)}.";
    }
}
