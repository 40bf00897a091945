using Empalign.Analysis.Results;
using Empalign.Analysis.Tables;
using Empalign.Core.Alignment;
using Empalign.Core.Statistics;

namespace Empalign.Analysis.Summaries;

/// <summary>What the statistics keep of one stimulus's usable results: 24 bytes for each perceiver and setting, and some totals for each setting.</summary>
internal sealed class StimulusScores
{
    private readonly int _headline;
    private readonly MeanAccuracy[] _accuracy;

    // Of those who count under the headline setting.
    private readonly MeanAccuracy _unaligned = new();
    private int _added;

    public StimulusScores(StimulusResults stimulus)
    {
        Stimulus = stimulus;
        Perceivers = PerceiverSessions.PerceiversOf(stimulus);
        R = Missing(Measure.R);
        FisherZ = Missing(Measure.FisherZ);
        PhaseDistance = Missing(Measure.PhaseDistance);
        Totals = new SettingTotals[stimulus.Settings.Count];
        _headline = Headline.Among(stimulus.Settings);
        _accuracy = [.. stimulus.Settings.Select(_ => new MeanAccuracy())];
    }

    public StimulusResults Stimulus { get; }

    /// <summary>Whose score each place in a column is.</summary>
    public IReadOnlyList<string> Perceivers { get; }

    public ScoreColumns R { get; }

    public ScoreColumns FisherZ { get; }

    public ScoreColumns PhaseDistance { get; }

    public SettingTotals[] Totals { get; }

    /// <summary>Takes in the next of <see cref="Perceivers"/>.</summary>
    public void Add(PerceiverSessions sessions)
    {
        var place = _added++;
        _unaligned.Add(sessions.Mean(_headline, (pair, _) => pair.UnalignedR is { } r ? Measures.FisherZOf(r) : null), double.NaN);
        for (var s = 0; s < Totals.Length; s++)
        {
            var r = sessions.Mean(s, (_, result) => result.Outcome?.Measures.R);
            if (double.IsNaN(r))
            {
                continue;
            }

            R.Columns[s][place] = r;
            FisherZ.Columns[s][place] = sessions.Mean(s, (_, result) => result.Outcome?.Measures.FisherZ);
            PhaseDistance.Columns[s][place] = sessions.Mean(s, (_, result) => result.Outcome?.Measures.PhaseDistance);
            var excessZ = sessions.Mean(s, (_, result) => result.ExcessZ());
            _accuracy[s].Add(FisherZ.Columns[s][place], excessZ);
            ref var totals = ref Totals[s];
            totals.TouchingBand += sessions.Mean(s, (_, result) => result.Outcome?.TouchesBand == true ? 1 : 0);
            totals.LagSeconds.Add(sessions.Mean(s, (_, result) => result.Outcome?.Measures.MeanLagSeconds));
            totals.ChanceR.Add(sessions.Mean(s, (_, result) => result.ChanceR()));
            totals.ExcessZ.Add(excessZ);
            totals.AboveChance += sessions.Mean(s, (_, result) => result.IsAboveChance() ? 1 : 0);
        }
    }

    public IEnumerable<StimulusAccuracy> Accuracy() => Stimulus.Settings
        .Zip(_accuracy, (setting, mean) => new StimulusAccuracy(Stimulus.Name, setting, mean))
        .Append(new StimulusAccuracy(Stimulus.Name, AlignmentSetting.None, _unaligned))
        .DistinctBy(accuracy => accuracy.Setting);

    private ScoreColumns Missing(Measure measure) => ScoreColumns.Missing(Stimulus.Name, measure, Stimulus.Settings, Perceivers.Count);

    internal struct SettingTotals
    {
        // A perceiver adds the share of their sessions to each of these two counts.
        public double TouchingBand;
        public double AboveChance;
        public Moments LagSeconds;
        public Moments ChanceR;
        public Moments ExcessZ;
    }
}
