using Empalign.Analysis.Methods;
using Empalign.Core.Alignment;
using Empalign.Core.Statistics;

namespace Empalign.Analysis.Summaries;

/// <summary>One stimulus's mean accuracy under one setting.</summary>
internal sealed record StimulusAccuracy(string Stimulus, AlignmentSetting Setting, MeanAccuracy Mean);

/// <summary>The mean over perceivers of Fisher z, given back as a correlation. It is the only kind of mean on the report's first screen.</summary>
internal sealed class MeanAccuracy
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

    /// <summary>Takes in one perceiver's scores. NaN stands for none.</summary>
    public void Add(double fisherZ, double excessZ)
    {
        _z.Add(fisherZ);
        _excessZ.Add(excessZ);
    }

    private static double? ToR(double? z) => z is { } value ? Math.Tanh(value) : null;
}

/// <summary>The setting that stands for a run where there is room for only one.</summary>
internal static class Headline
{
    private const double PaperNuSeconds = 8;

    /// <summary>The index of the best-ranked method, at the ν nearest to the paper's.</summary>
    public static int Among(IReadOnlyList<AlignmentSetting> settings) =>
        Enumerable.Range(0, settings.Count).MinBy(s => Rank(settings[s].Method, settings[s].NuSeconds));

    /// <summary>The headline's is the lowest.</summary>
    public static (int Method, double Nu) Rank(AlignmentMethod method, double? nuSeconds) =>
        (method.Descriptor().HeadlineRank, Math.Abs(nuSeconds.GetValueOrDefault() - PaperNuSeconds));
}
