using Empalign.Analysis.Results;
using Empalign.Analysis.Studies;
using Empalign.Analysis.Tables;

namespace Empalign.Analysis.Summaries;

/// <summary>The rows of alignments.csv: one for every pair and setting, whatever its status.</summary>
internal static class AlignmentScores
{
    public static AlignmentRow Of(StimulusResults stimulus, PairResult pair, int settingIndex)
    {
        var setting = stimulus.Settings[settingIndex];
        var result = pair.Settings[settingIndex];
        var measures = result.Outcome?.Measures;
        return new AlignmentRow
        {
            Perceiver = pair.Key.Perceiver,
            Stimulus = stimulus.Name,
            Session = pair.Key.Session,
            Method = setting.Method,
            NuSeconds = setting.NuSeconds,
            Status = result.Status.Name(),
            R = measures?.R,
            FisherZ = measures?.FisherZ,
            PhaseDistance = measures?.PhaseDistance,
            AmplitudeDistance = measures?.AmplitudeDistance,
            MeanLagSeconds = measures?.MeanLagSeconds,
            MaxAbsLagSeconds = measures?.MaxAbsLagSeconds,
            Coverage = pair.Coverage,
            ChanceR = result.ChanceR(),
            ExcessZ = result.ExcessZ(),
            PChance = result.Chance?.P,
            OwnLagSeconds = result.Outcome?.Timing?.OwnLagSeconds,
            Evidence = result.Outcome?.Timing?.Evidence,
        };
    }
}
