using Empalign.Analysis.Planning;
using Empalign.Analysis.Results;
using Empalign.Analysis.Studies;
using Empalign.Core.Curves;
using Empalign.Input.Readers;

namespace Empalign.Cli.Views;

/// <summary>What `check` prints: how the files were understood, what they hold, and what a run would do.</summary>
internal static class CheckView
{
    private const int MostLayouts = 10;
    private const int MostStimuli = 100;
    private const int MostPairsNamed = 50;

    public static void PrintReading(StudyReading reading)
    {
        PrintLayouts(reading);
        var stimuli = reading.Study.Stimuli.Concat(reading.Unrated).ToList();
        var responses = stimuli.SelectMany(stimulus => stimulus.Responses).ToList();
        Terminal.Print(Phrase.Count(stimuli.Count, "stimulus", "stimuli") + (responses.Count == 0 ? "." : ", "
            + $"{Phrase.Count(responses.DistinctBy(response => response.Key.Perceiver).Count(), "perceiver")}, {Phrase.Count(responses.Count, "pair")}, "
            + $"{Phrase.Count(responses.Sum(response => (long)response.Ratings.Count), "perceiver sample")}."));
        Terminal.PrintTable(["stimulus", "rated by", "samples", "start (s)", "duration (s)", "rate (Hz)", "ratings"], 2, stimuli.Take(MostStimuli).SelectMany(Lines));
        if (stimuli.Count > MostStimuli)
        {
            Terminal.Print($"These are the first {MostStimuli} stimuli.");
        }
    }

    public static void PrintTraits(TableOptions tables)
    {
        foreach (var covariate in tables.Covariates ?? [])
        {
            Terminal.Print($"Covariate {covariate.Name}: {Phrase.Count(covariate.ByPerceiver.Count, "perceiver")}, {Range(covariate.ByPerceiver.Values)}.");
        }

        foreach (var group in (tables.Groups?.AsEnumerable() ?? []).GroupBy(pair => pair.Value, pair => pair.Key).OrderBy(group => group.Key, NameOrder.Instance))
        {
            Terminal.Print($"Group {group.Key}: {Phrase.List(group.Order(NameOrder.Instance))}.");
        }
    }

    public static void PrintPlan(RunPlan plan)
    {
        var excluded = (
            from stimulus in plan.Stimuli
            from response in stimulus.Responses
            let screen = stimulus.Work.Screen(response.Ratings)
            where screen.Status != PairStatus.Ok
            select (screen.Status, screen.Coverage, response.Key.Perceiver, Stimulus: stimulus.Name)).ToList();
        var pairCount = plan.Stimuli.Sum(stimulus => (long)stimulus.PairCount);
        Terminal.Print(excluded.Count == 0 ? "No pair would be excluded." : $"{excluded.Count:N0} of {Phrase.Count(pairCount, "pair")} would be excluded:");
        foreach (var reason in excluded.GroupBy(pair => pair.Status).OrderBy(reason => reason.Key))
        {
            var pairs = reason.Select(pair => $"{pair.Perceiver} on {pair.Stimulus}" + (pair.Status.Name() == PairStatus.LowCoverage.Name() ? $" (coverage {pair.Coverage:0.###})" : ""));
            Terminal.Print($"  {reason.Count():N0} {reason.Key.Name()} ({reason.Key.Reason()}): {Phrase.List(pairs, MostPairsNamed)}");
        }

        var analysis = plan.Definition.Analysis;
        Terminal.Print($"A run has {plan.JobCount} jobs: {Phrase.Count(pairCount, "pair")} at {Phrase.Count(analysis.Settings().Length, "setting")} of method and nu"
            + (analysis.Surrogates > 0 ? $", and {Phrase.Count(analysis.Surrogates, "surrogate")} of each." : "."));
    }

    private static void PrintLayouts(StudyReading reading)
    {
        if (reading.Study.Consensus)
        {
            Terminal.Print("targets: consensus, the mean of the other perceivers");
        }

        foreach (var role in reading.Tables.GroupBy(table => table.Role))
        {
            var layouts = role.GroupBy(table => string.Join('\n', [table.Format, table.Shape, .. table.Sources])).ToList();
            foreach (var alike in layouts.Take(MostLayouts))
            {
                var (first, more) = (alike.First(), alike.Count() - 1);
                Terminal.Print($"{role.Key}: {first.Path}{(more > 0 ? $" and {Phrase.Count(more, "more file")} like it" : "")}");
                foreach (var line in first.Sources.Prepend($"layout: {first.Shape}; {first.Format}"))
                {
                    Terminal.Print($"  {line}");
                }
            }

            if (layouts.Count > MostLayouts)
            {
                Terminal.Print($"{role.Key}: {Phrase.Count(layouts.Skip(MostLayouts).Sum(alike => alike.Count()), "more file")} with other columns");
            }

            if (reading.Held.Contains(role.Key))
            {
                Terminal.Print("  filled in by --hold");
            }
        }

        Terminal.Print("");
    }

    private static IEnumerable<string[]> Lines(Stimulus stimulus)
    {
        if (stimulus.Target.Count > 0 || stimulus.Responses.Count == 0)
        {
            yield return Line(stimulus.Name, "target", [stimulus.Target]);
        }

        if (stimulus.Responses.Count > 0)
        {
            yield return Line(stimulus.Name, Phrase.Count(stimulus.Responses.Count, "perceiver"), [.. stimulus.Responses.Select(response => response.Ratings)]);
        }
    }

    private static string[] Line(string stimulus, string who, List<Ratings> curves)
    {
        var filled = curves.FindAll(curve => curve.Count > 0);
        return
        [
            stimulus,
            who,
            Range(curves.Select(curve => (double)curve.Count)),
            Range(filled.Select(curve => curve.TimesSeconds[0])),
            Range(filled.Select(curve => curve.TimesSeconds[^1] - curve.TimesSeconds[0])),
            Range(filled.Select(Screening.UsualStepSeconds).Where(step => step > 0).Select(step => 1 / step)),
            Range(filled.SelectMany(curve => new[] { curve.Values.Min(), curve.Values.Max() })),
        ];
    }

    private static string Range(IEnumerable<double> values)
    {
        var all = values.ToList();
        return all.Count == 0 ? "" : string.Join(" to ", new[] { all.Min(), all.Max() }.Select(Phrase.Number).Distinct());
    }
}
