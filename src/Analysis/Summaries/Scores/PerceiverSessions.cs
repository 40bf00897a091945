using Empalign.Analysis.Results;
using Empalign.Analysis.Studies;
using Empalign.Core.Alignment;

namespace Empalign.Analysis.Summaries;

/// <summary>One perceiver's results on one stimulus, a pair for each session. Statistics take their mean, so that a person counts once.</summary>
internal readonly record struct PerceiverSessions(List<PairResult> Pairs)
{
    public RatingKey Key => Pairs[0].Key;

    /// <summary>Gathers neighbouring pairs that have the same perceiver and stimulus.</summary>
    public static IEnumerable<PerceiverSessions> Of(IEnumerable<PairResult> pairs)
    {
        List<PairResult> sessions = [];
        foreach (var pair in pairs)
        {
            if (sessions is [{ Key: var key }, ..] && (key.Perceiver != pair.Key.Perceiver || key.Stimulus != pair.Key.Stimulus))
            {
                yield return new PerceiverSessions(sessions);
                sessions = [];
            }

            sessions.Add(pair);
        }

        if (sessions.Count > 0)
        {
            yield return new PerceiverSessions(sessions);
        }
    }

    /// <summary>The run's sessions in name order; empty when it has none.</summary>
    public static List<string> NamesIn(RunResults run) =>
        [.. run.Stimuli.SelectMany(stimulus => stimulus.Keys).Select(key => key.Session).OfType<string>().Distinct().Order(NameOrder.Instance)];

    /// <summary>Those who rated the stimulus, each once, in the order of the output.</summary>
    public static List<string> PerceiversOf(StimulusResults stimulus) =>
        [.. stimulus.Keys.Select(key => key.Perceiver).Where((perceiver, i) => i == 0 || perceiver != stimulus.Keys[i - 1].Perceiver)];

    /// <summary>The alignments under one setting that enter the statistics.</summary>
    public IEnumerable<AlignmentOutcome> Outcomes(int setting) =>
        Pairs.Select(pair => pair.Settings[setting]).Where(result => result.Status == PairStatus.Ok).Select(result => result.Outcome!);

    /// <summary>The mean of a value over the sessions that enter the statistics under one setting; NaN when none of them has it.</summary>
    public double Mean(int setting, Func<PairResult, SettingResult, double?> valueOf)
    {
        double sum = 0;
        var count = 0;
        foreach (var pair in Pairs)
        {
            if (pair.Settings[setting] is { Status: PairStatus.Ok } result && valueOf(pair, result) is { } value)
            {
                sum += value;
                count++;
            }
        }

        return sum / count;
    }
}
