using System.Runtime.InteropServices;
using Empalign.Analysis.Results;
using Empalign.Analysis.Tables;
using Empalign.Core.Statistics;

namespace Empalign.Analysis.Summaries;

/// <summary>A perceiver's score is a plain mean over their stimuli, so scores compare only if everyone's stimuli were about equally hard.</summary>
internal static class StimulusSetCheck
{
    // A few lost recordings are ordinary, and n_stimuli shows them.
    private const double NearlyCompleteShare = 0.9;
    private const double NotableZ = 0.2;

    /// <param name="run">Says who rated what.</param>
    /// <param name="perceiverCount">The different perceivers in it.</param>
    /// <param name="summaries">The rows of summary.csv, whose means say how easy each stimulus was.</param>
    public static IEnumerable<SummaryNotice> Notices(RunResults run, int perceiverCount, IReadOnlyList<SummaryRow> summaries)
    {
        var ease = EaseOfSharedStimuli(run, summaries);
        var shared = run.Stimuli.Where(stimulus => ease.ContainsKey(stimulus.Name)).ToList();
        var pairCount = shared.Sum(stimulus => (long)PerceiverSessions.PerceiversOf(stimulus).Count);
        if (pairCount >= NearlyCompleteShare * perceiverCount * shared.Count)
        {
            return [];
        }

        Dictionary<string, Moments> easeByPerceiver = [];
        foreach (var stimulus in shared)
        {
            foreach (var perceiver in PerceiverSessions.PerceiversOf(stimulus))
            {
                CollectionsMarshal.GetValueRefOrAddDefault(easeByPerceiver, perceiver, out _).Add(ease[stimulus.Name]);
            }
        }

        var hardest = easeByPerceiver.MinBy(entry => entry.Value.Mean);
        var easiest = easeByPerceiver.MaxBy(entry => entry.Value.Mean);
        return easiest.Value.Mean - hardest.Value.Mean is >= NotableZ and var gap ? [new SummaryNotice.UnevenStimuli(easiest.Key, hardest.Key, gap)] : [];
    }

    /// <summary>Mean Fisher z under the headline setting. One perceiver's score cannot tell a stimulus's ease from their skill.</summary>
    private static Dictionary<string, double> EaseOfSharedStimuli(RunResults run, IReadOnlyList<SummaryRow> summaries)
    {
        var settings = run.Analysis.Settings();
        var headline = settings[Headline.Among(settings)];
        return summaries
            .Where(row => row is { Measure: Measure.FisherZ, Count: > 1 } && row.Method == headline.Method && row.NuSeconds == headline.NuSeconds)
            .ToDictionary(row => row.Scope, row => row.Mean.GetValueOrDefault());
    }
}
