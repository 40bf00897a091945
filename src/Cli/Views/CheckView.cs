using Empalign.Analysis.Methods;
using Empalign.Analysis.Results;
using Empalign.Analysis.Studies;
using Empalign.Analysis.Tables;
using Empalign.Core.Curves;
using Empalign.Engine;
using Empalign.Engine.Checking;
using Empalign.Input.Readers;

namespace Empalign.Cli.Views;

/// <summary>What `check` prints: how the files were understood, what they hold, and what a run would do.</summary>
internal static class CheckView
{
    private const int MostLayouts = 10;
    private const int MostStimuli = 100;
    private const int MostPairsNamed = 50;
    private const int MostUnusedNamed = 3;

    public static void Print(StudyCheck check)
    {
        if (check.Reading is { } reading)
        {
            PrintReading(reading);
        }

        if (check.Tables is { } tables)
        {
            PrintTraits(tables);
        }

        if (check.Plan is { } plan)
        {
            PrintExclusions(check);
            PrintWork(check, plan.Definition.Analysis);
        }

        if (check.Tidy is var (targets, perceivers))
        {
            var rest = perceivers is null ? "" : $" {Phrase.Flag("--perceivers", perceivers)}";
            Terminal.Print($"Wrote the ratings as they were read. They need no other reading flag: {Phrase.Flag("--targets", targets ?? "consensus")}{rest}");
        }
    }

    private static void PrintReading(StudyReading reading)
    {
        PrintLayouts(reading);
        var stimuli = reading.Study.Stimuli.Concat(reading.Unrated).ToList();
        var responses = stimuli.SelectMany(stimulus => stimulus.Responses).ToList();
        Terminal.Print(Phrase.Count(stimuli.Count, "stimulus", "stimuli") + (responses.Count == 0 ? "." : ", "
            + $"{Phrase.Count(responses.DistinctBy(response => response.Key.Perceiver).Count(), "perceiver")}, {Phrase.Count(responses.Count, "pair")}, "
            + $"{Phrase.Count(responses.Sum(response => (long)response.Ratings.Count), "perceiver sample")}."));
        string[] header = ["stimulus", "rated by", "samples", "start (s)", "duration (s)", "rate (Hz)", "ratings"];
        Terminal.PrintTable(header, 2, stimuli.Take(MostStimuli).SelectMany(Lines));
        if (stimuli.Count > MostStimuli)
        {
            Terminal.Print($"These are the first {MostStimuli} stimuli.");
        }
    }

    private static void PrintTraits(TableOptions tables)
    {
        PrintColumns(tables.Covariates, tables.PerceiverCategories, count => Phrase.Count(count, "perceiver"));
        PrintColumns(tables.StimulusCovariates, tables.StimulusCategories, count => Phrase.Count(count, "stimulus", "stimuli"));
        var groups = tables.Groups?.GroupBy(pair => pair.Value, pair => pair.Key) ?? [];
        foreach (var group in groups.OrderBy(group => group.Key, NameOrder.Instance))
        {
            Terminal.Print($"Group {group.Key}: {Phrase.List(group.Order(NameOrder.Instance))}.");
        }
    }

    private static void PrintColumns(IEnumerable<Covariate>? covariates, IEnumerable<TraitColumn>? categories, Func<int, string> counted)
    {
        foreach (var (name, values) in covariates ?? [])
        {
            Terminal.Print($"Covariate {name}: {counted(values.Count)}, {Range(values.Values)}.");
        }

        foreach (var category in categories ?? [])
        {
            var levels = category.CountByLevel().Select(level => $"{level.Key} ({level.Value})");
            Terminal.Print($"Category {category.Name}: {counted(category.ByName.Count)}, {Phrase.List(levels)}.");
        }
    }

    private static void PrintExclusions(StudyCheck check)
    {
        var excluded = check.Exclusions.Where(row => row.Stimulus is not null).ToList();
        var pairCount = Phrase.Count(check.PairCount, "pair");
        Terminal.Print(excluded.Count == 0 ? "No pair would be excluded." : $"{excluded.Count:N0} of {pairCount} would be excluded:");
        foreach (var alike in excluded.GroupBy(row => (row.Status, row.Reason)).OrderBy(alike => alike.Key))
        {
            Terminal.Print($"  {alike.Count():N0} {alike.Key.Status} ({alike.Key.Reason}): {Phrase.List(alike.Select(Describe), MostPairsNamed)}");
        }
    }

    private static string Describe(ExclusionRow row) =>
        $"{row.Perceiver} on {row.Stimulus}" + (row.Status == PairStatus.LowCoverage.Name() ? $" (coverage {row.Coverage:0.###})" : "");

    private static void PrintWork(StudyCheck check, AnalysisOptions analysis)
    {
        var pairs = Phrase.Count(check.PairCount, "pair");
        var settings = Phrase.Count(analysis.Settings().Length, "setting");
        var taken = analysis.AllSurrogates ? "all the surrogates" : Phrase.Count(analysis.Surrogates, "surrogate");
        var surrogates = analysis.HasSurrogates() ? $", and {taken} of each" : "";
        Terminal.Print($"A run has {check.TotalJobs} jobs: {pairs} at {settings} of method and nu{surrogates}.");
        if (check.Tables is { Curves: true })
        {
            Terminal.Print("It also writes curves.csv, with a row for each grid point of each alignment.");
        }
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

        foreach (var alike in reading.Unused.GroupBy(unused => (unused.Role, unused.Kind, unused.Reason), unused => unused.Place))
        {
            var (role, kind, reason) = alike.Key;
            Terminal.Print($"{role}: {Phrase.Count(alike.Count(), kind)} not used ({reason}): {Phrase.List(alike, MostUnusedNamed)}");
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
            var who = Phrase.Count(stimulus.Responses.Count, "perceiver");
            yield return Line(stimulus.Name, who, [.. stimulus.Responses.Select(response => response.Ratings)]);
        }
    }

    private static string[] Line(string stimulus, string who, List<Ratings> curves)
    {
        var extents = new CurveExtents(curves);
        return
        [
            stimulus,
            who,
            Range(extents.Samples),
            Range(extents.StartSeconds),
            Range(extents.DurationSeconds),
            Range(extents.RateHz),
            Range(extents.Ratings),
        ];
    }

    private static string Range(IEnumerable<double> values) => Range(Extent.Of(values));

    private static string Range(Extent? extent) =>
        extent is null ? "" : string.Join(" to ", new[] { extent.Min, extent.Max }.Select(Phrase.Number).Distinct());
}
