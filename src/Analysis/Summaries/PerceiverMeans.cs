using Empalign.Analysis.Studies;
using Empalign.Analysis.Tables;
using Empalign.Core.Alignment;
using Empalign.Core.Statistics;

namespace Empalign.Analysis.Summaries;

/// <summary>The rows of perceiver_scores.csv: a perceiver's mean Fisher z over their stimuli, and its r, under each setting.</summary>
internal static class PerceiverMeans
{
    public static PerceiverScoreRow Of(PerceiverResults perceiver, IReadOnlyList<AlignmentSetting> settings)
    {
        var usableStimuli = perceiver.Rated.Count(rated => rated.Pair.IsAnalysed());
        var note = usableStimuli == 0 ? "no usable stimulus" : null;
        var scores = new PerceiverScore[settings.Count];
        for (var s = 0; s < scores.Length; s++)
        {
            var (z, excess) = MomentsUnder(perceiver, s);
            scores[s] = new PerceiverScore
            {
                Method = settings[s].Method,
                NuSeconds = settings[s].NuSeconds,
                FisherZ = z.Mean,
                R = z.Mean is { } mean ? Math.Tanh(mean) : null,
                ExcessZ = excess.Mean,
            };
            if (z.Count < usableStimuli)
            {
                note = "some scores rest on fewer stimuli: see exclusions.csv";
            }
        }

        return new PerceiverScoreRow { Perceiver = perceiver.Name, StimulusCount = usableStimuli, Scores = scores, Note = note };
    }

    private static (Moments Z, Moments ExcessZ) MomentsUnder(PerceiverResults perceiver, int settingIndex)
    {
        Moments z = default, excess = default;
        foreach (var rated in perceiver.Rated)
        {
            if (rated.Pair.Settings[settingIndex] is { Status: PairStatus.Ok, Outcome: { } outcome } result)
            {
                z.Add(outcome.Measures.FisherZ);
                excess.Add(result.ExcessZ() ?? double.NaN);
            }
        }

        return (z, excess);
    }
}
