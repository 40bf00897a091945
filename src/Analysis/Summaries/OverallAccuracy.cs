using Empalign.Analysis.Tables;
using Empalign.Core.Statistics;

namespace Empalign.Analysis.Summaries;

/// <summary>A study's accuracy under one setting: the mean of perceiver_scores.csv's column of Fisher z, given back as a correlation.</summary>
internal sealed class OverallAccuracy
{
    private Moments _z;
    private Moments _excessZ;

    public int Count => _z.Count;

    public double? R => ToR(_z.Mean);

    /// <summary>The lower end of the 95% t interval over perceivers; null for fewer than two.</summary>
    public double? Low => ToR(_z.Mean - _z.Margin);

    public double? High => ToR(_z.Mean + _z.Margin);

    /// <summary>What unrelated ratings reach; null without surrogates.</summary>
    public double? ChanceR => ToR(_z.Mean - _excessZ.Mean);

    /// <summary>Whether the interval reaches down to the chance level or, without surrogates, to 0.</summary>
    public bool MayBeChance => (_excessZ.Count > 0 ? _excessZ.Mean - _excessZ.Margin : _z.Mean - _z.Margin) <= 0;

    public void Add(PerceiverScore score)
    {
        _z.Add(score.FisherZ ?? double.NaN);
        _excessZ.Add(score.ExcessZ ?? double.NaN);
    }

    private static double? ToR(double? z) => z is { } value ? Math.Tanh(value) : null;
}
