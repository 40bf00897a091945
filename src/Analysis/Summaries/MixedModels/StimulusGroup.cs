using Empalign.Analysis.Results;
using Empalign.Analysis.Studies;
using Empalign.Core.Alignment;

namespace Empalign.Analysis.Summaries;

/// <summary>The stimuli, at least one, that share a mixed model.</summary>
internal sealed record StimulusGroup(string Name, IReadOnlyList<StimulusResults> Stimuli)
{
    public IReadOnlyList<AlignmentSetting> Settings => Stimuli[0].Settings;

    /// <summary>The run's groups, in name order.</summary>
    public static List<StimulusGroup> Of(RunResults run, IReadOnlyDictionary<string, string> groupByStimulus) =>
    [
        .. run.Stimuli.Where(stimulus => groupByStimulus.ContainsKey(stimulus.Name))
            .GroupBy(stimulus => groupByStimulus[stimulus.Name])
            .Select(group => new StimulusGroup(group.Key, [.. group]))
            .OrderBy(group => group.Name, NameOrder.Instance),
    ];

    /// <summary>Whatever the groups and the rated stimuli do not share. It needs no results.</summary>
    public static IEnumerable<SummaryNotice> Notices(IReadOnlyList<string> stimuli, IReadOnlyDictionary<string, string>? groupByStimulus)
    {
        if (groupByStimulus is null)
        {
            yield break;
        }

        List<string> ungrouped = [.. stimuli.Where(name => !groupByStimulus.ContainsKey(name))];
        if (ungrouped.Count > 0)
        {
            yield return new SummaryNotice.StimuliWithoutGroup(ungrouped);
        }

        List<string> unrated = [.. groupByStimulus.Keys.Except(stimuli).Order(NameOrder.Instance)];
        if (unrated.Count > 0)
        {
            yield return new SummaryNotice.GroupedStimuliNotRated(unrated);
        }

        var sizes = stimuli.Except(ungrouped).CountBy(name => groupByStimulus[name]);
        List<string> lone = [.. sizes.Where(size => size.Value == 1).Select(size => size.Key).Order(NameOrder.Instance)];
        if (lone.Count > 0)
        {
            yield return new SummaryNotice.GroupsOfOneStimulus(lone);
        }
    }
}
