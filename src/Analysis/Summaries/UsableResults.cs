using Empalign.Analysis.Results;
using Empalign.Analysis.Studies;

namespace Empalign.Analysis.Summaries;

/// <summary>What enters the statistics.</summary>
internal static class UsableResults
{
    /// <summary>Whether the pair counts under at least one setting.</summary>
    public static bool IsAnalysed(this PairResult pair) => pair.Settings.Any(result => result.Status == PairStatus.Ok);
}
