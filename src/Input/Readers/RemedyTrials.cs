using Empalign.Analysis.Studies;

namespace Empalign.Input.Readers;

/// <summary>Where a problem has several remedies, reads the study under each, to say what it gives and to withhold those that fail.</summary>
/// <param name="options">The flags that were given.</param>
/// <param name="read">Reads the study under other flags.</param>
internal sealed class RemedyTrials(InputOptions options, Func<InputOptions, StudyReading> read)
{
    /// <summary>Beyond this much input, the user would wait longer for the message than it is worth.</summary>
    public const long MostBytes = 8 << 20;

    private const int MostReadings = 8;

    private readonly Dictionary<string, string?> _outcomeByRemedy = [];

    public Finding WithOutcomes(Finding problem)
    {
        if (problem.Remedies.Count(CanBeTried) < 2)
        {
            return problem;
        }

        var tried = problem.Remedies.Select(remedy => remedy with { Outcome = CanBeTried(remedy) ? OutcomeOf(remedy) : null }).ToList();
        if (tried.TrueForAll(remedy => remedy.Outcome is null))
        {
            // Something else is wrong too, which says nothing against these.
            return problem;
        }

        tried.RemoveAll(remedy => remedy.Outcome is null && _outcomeByRemedy.ContainsKey(remedy.Arguments));
        return problem with { Remedies = tried };
    }

    /// <summary>The counts do not depend on the rate, so any will do.</summary>
    private static bool CanBeTried(Remedy remedy) =>
        remedy.Flags.Any(flag => !flag.IsTemplate) && remedy.Flags.All(flag => !flag.IsTemplate || flag.Name == FlagName.Rate);

    private static string Counts(Study study)
    {
        var responses = study.Stimuli.SelectMany(stimulus => stimulus.Responses).ToList();
        var stimuli = Phrase.Count(study.Stimuli.Count, "stimulus", "stimuli");
        if (responses.Count == 0)
        {
            return $"{stimuli} and {Phrase.Count(study.Stimuli.Sum(stimulus => (long)stimulus.Target.Count), "sample")}";
        }

        var perceivers = Phrase.Count(responses.DistinctBy(response => response.Key.Perceiver).Count(), "perceiver");
        var samples = study.Stimuli.Sum(stimulus => (long)stimulus.Target.Count) + responses.Sum(response => (long)response.Ratings.Count);
        var sessionCount = responses.DistinctBy(response => response.Key.Session).Count();
        var sessions = responses[0].Key.Session is null ? "" : $", {Phrase.Count(sessionCount, "session")}";
        return $"{perceivers}, {stimuli}{sessions} and {Phrase.Count(samples, "sample")} in all";
    }

    private string? OutcomeOf(Remedy remedy)
    {
        if (_outcomeByRemedy.TryGetValue(remedy.Arguments, out var outcome) || _outcomeByRemedy.Count == MostReadings)
        {
            return outcome;
        }

        try
        {
            var complete = new Remedy([.. remedy.Flags.Select(flag => flag.IsTemplate ? new FlagChange(flag.Name, "1") : flag)]);
            outcome = Counts(read(complete.ApplyTo(options)).Study);
        }
        catch (InputException)
        {
            outcome = null;
        }

        return _outcomeByRemedy[remedy.Arguments] = outcome;
    }
}
