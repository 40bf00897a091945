using Empalign.Analysis.Methods;
using Empalign.Core.Alignment;

namespace Empalign.Analysis.Summaries;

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
