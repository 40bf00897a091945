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
    public static ScoreColumns Missing(string scope, Measure measure, IReadOnlyList<AlignmentSetting> settings, int perceivers)
    {
        var columns = new double[settings.Count][];
        foreach (ref var column in columns.AsSpan())
        {
            column = new double[perceivers];
            Array.Fill(column, double.NaN);
        }

        return new ScoreColumns(scope, measure, settings, columns);
    }

    /// <summary>
    /// For each ν, the settings that are set beside each other: those at that ν and those that take none, in the order of the methods.
    /// Settings at different ν never meet here, which keeps a fine sweep's tables linear in its length.
    /// </summary>
    public IEnumerable<SettingFamily> Families()
    {
        List<int> withoutNu = [], withNu = [];
        for (var s = 0; s < Settings.Count; s++)
        {
            (Settings[s].NuSeconds is null ? withoutNu : withNu).Add(s);
        }

        // Settings come by rising ν, so those at one ν are neighbours.
        var next = 0;
        do
        {
            var nu = next < withNu.Count ? Settings[withNu[next]].NuSeconds : null;
            var members = new List<int>(withoutNu);
            while (next < withNu.Count && Settings[withNu[next]].NuSeconds == nu)
            {
                members.Add(withNu[next++]);
            }

            members.Sort((a, b) => Settings[a].Method - Settings[b].Method);
            yield return new SettingFamily(nu, members);
        }
        while (next < withNu.Count);
    }
}

/// <summary>The indices of the settings that are compared at one ν, which is null when no method takes one.</summary>
internal sealed record SettingFamily(double? NuSeconds, List<int> Members);
