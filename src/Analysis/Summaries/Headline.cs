using Empalign.Analysis.Methods;
using Empalign.Core.Alignment;

namespace Empalign.Analysis.Summaries;

/// <summary>The setting that stands for a run where there is room for only one.</summary>
internal static class Headline
{
    private const double PaperNuSeconds = 8;

    /// <summary>The index of the best-ranked method, at the ν nearest to the paper's.</summary>
    public static int Among(IReadOnlyList<AlignmentSetting> settings) => Enumerable.Range(0, settings.Count).MinBy(s =>
        (settings[s].Method.Descriptor().HeadlineRank, Math.Abs(settings[s].NuSeconds.GetValueOrDefault() - PaperNuSeconds)));
}
