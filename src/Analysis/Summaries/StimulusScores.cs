using Empalign.Analysis.Results;
using Empalign.Analysis.Studies;
using Empalign.Analysis.Tables;
using Empalign.Core.Statistics;

namespace Empalign.Analysis.Summaries;

/// <summary>What the statistics keep of one stimulus's usable results: 24 bytes an alignment, and some totals for each setting.</summary>
internal sealed class StimulusScores(StimulusResults stimulus)
{
    public StimulusResults Stimulus => stimulus;

    public ScoreColumns R { get; } = Missing(stimulus, Measure.R);

    public ScoreColumns FisherZ { get; } = Missing(stimulus, Measure.FisherZ);

    public ScoreColumns PhaseDistance { get; } = Missing(stimulus, Measure.PhaseDistance);

    public SettingTotals[] Totals { get; } = new SettingTotals[stimulus.Settings.Count];

    public void Add(PairResult pair)
    {
        for (var s = 0; s < pair.Settings.Count; s++)
        {
            if (pair.Settings[s] is not { Status: PairStatus.Ok, Outcome: { Measures: var measures } outcome } result)
            {
                continue;
            }

            R.Columns[s][pair.Index] = measures.R;
            FisherZ.Columns[s][pair.Index] = measures.FisherZ;
            PhaseDistance.Columns[s][pair.Index] = measures.PhaseDistance;
            ref var totals = ref Totals[s];
            totals.TouchingBand += outcome.TouchesBand ? 1 : 0;
            totals.LagSeconds.Add(measures.MeanLagSeconds);
            totals.UnalignedR.Add(pair.UnalignedR ?? double.NaN);
            totals.ChanceR.Add(result.ChanceR() ?? double.NaN);
            totals.ExcessZ.Add(result.ExcessZ() ?? double.NaN);
            totals.AboveChance += result.IsAboveChance() ? 1 : 0;
        }
    }

    private static ScoreColumns Missing(StimulusResults stimulus, Measure measure) =>
        ScoreColumns.Missing(stimulus.Name, measure, stimulus.Settings, stimulus.Keys.Count);

    internal struct SettingTotals
    {
        public int TouchingBand;
        public int AboveChance;
        public Moments LagSeconds;
        public Moments UnalignedR;
        public Moments ChanceR;
        public Moments ExcessZ;
    }
}
