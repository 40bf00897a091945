using Empalign.Analysis.Results;
using Empalign.Analysis.Studies;
using Empalign.Core.Alignment;

namespace Empalign.Report.Tables;

/// <summary>The stimuli, at least one, that share a mixed model.</summary>
internal sealed record StimulusGroup(string Name, IReadOnlyList<StimulusResults> Stimuli)
{
    public IReadOnlyList<AlignmentSetting> Settings => Stimuli[0].Settings;

    /// <summary>The run's groups in name order, with a warning for whatever the groups and the ratings do not share.</summary>
    public static List<StimulusGroup> Of(RunResults run, IReadOnlyDictionary<string, string> groupByStimulus, List<string> warnings)
    {
        var groups = run.Stimuli.Where(stimulus => groupByStimulus.ContainsKey(stimulus.Name))
            .GroupBy(stimulus => groupByStimulus[stimulus.Name])
            .Select(group => new StimulusGroup(group.Key, [.. group]))
            .OrderBy(group => group.Name, NameOrder.Instance)
            .ToList();
        var names = run.Stimuli.Select(stimulus => stimulus.Name).ToList();
        Warn("These stimuli have no group in the --stimuli file, so the mixed models leave them out", names.Where(name => !groupByStimulus.ContainsKey(name)));
        Warn("The --stimuli file names stimuli that are not in the ratings", groupByStimulus.Keys.Except(names).Order(NameOrder.Instance));
        Warn(
            "These groups have one stimulus, so each perceiver gets a least-squares line in place of a mixed model",
            groups.Where(group => group.Stimuli.Count == 1).Select(group => group.Name));
        return groups;

        void Warn(string problem, IEnumerable<string> culprits)
        {
            if (culprits.ToList() is { Count: > 0 } list)
            {
                warnings.Add($"{problem}: {NameList.Of(list)}.");
            }
        }
    }
}
