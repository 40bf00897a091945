using Empalign.Analysis.Tables;
using Empalign.Core.Alignment;

namespace Empalign.Analysis.Summaries;

/// <summary>One measure for all the perceivers of a stimulus or group: a column for each setting, with NaN where a perceiver has no value.</summary>
/// <param name="Scope">The name of the stimulus or group.</param>
/// <param name="Measure">What the values are.</param>
/// <param name="Settings">What each column was aligned with.</param>
/// <param name="Columns">By setting, then by perceiver.</param>
internal sealed record ScoreColumns(string Scope, Measure Measure, IReadOnlyList<AlignmentSetting> Settings, double[][] Columns)
{
    public static ScoreColumns Missing(string scope, Measure measure, IReadOnlyList<AlignmentSetting> settings, int perceivers) =>
        new(scope, measure, settings, [.. settings.Select(_ => Enumerable.Repeat(double.NaN, perceivers).ToArray())]);

    /// <summary>
    /// For each ν, the settings that are set beside each other: those at that ν and those that take none, in the order of the methods.
    /// Settings at different ν never meet here, which keeps a fine sweep's tables linear in its length. ν is null when no method takes one.
    /// </summary>
    public IEnumerable<(double? NuSeconds, List<int> Members)> Families()
    {
        var byNu = Enumerable.Range(0, Settings.Count).ToLookup(s => Settings[s].NuSeconds);
        return
            from nu in byNu.Select(atNu => atNu.Key).Where(nu => nu is not null).DefaultIfEmpty()
            select (nu, byNu[null].Union(byNu[nu]).OrderBy(s => Settings[s].Method).ToList());
    }
}
