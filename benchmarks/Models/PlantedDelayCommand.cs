using System.CommandLine;
using Empalign.Analysis.Methods;
using Empalign.Analysis.Planning;
using Empalign.Analysis.Results;
using Empalign.Analysis.Studies;
using Empalign.Analysis.Summaries;
using Empalign.Analysis.Tables;
using Empalign.Core.Alignment;
using Empalign.Core.Statistics;
using Empalign.Engine;
using Empalign.Input;
using Empalign.Input.Readers;

namespace Empalign.Benchmarks.Models;

/// <summary>Adds a known delay to a random half of real raters, and sees what the model makes of it against their consensus.</summary>
internal static class PlantedDelayCommand
{
    private const double DelaySeconds = 2;
    private const int Stimuli = 4;

    private static readonly Argument<string> Perceivers = new("perceivers") { Description = "A long file of real ratings." };
    private static readonly Option<int> Draws = new("--draws") { Description = "Draws of the half and the stimuli.", DefaultValueFactory = _ => 50 };
    private static readonly AnalysisOptions Analysis = new() { Methods = [AlignmentMethod.Bayes], NuSeconds = [8], MinCoverage = 0.8 };

    public static Command Create()
    {
        var command = new Command("planted-delay", $"Plant {DelaySeconds} s in half of the raters, and estimate it.") { Perceivers, Draws };
        command.SetAction(parsed => Run(parsed.GetRequiredValue(Perceivers), parsed.GetValue(Draws)));
        return command;
    }

    private static void Run(string path, int draws)
    {
        var study = StudyReader.Read(RatingSource.Consensus, RatingSource.FromPath(path), new InputOptions()).Study;
        var rows = Enumerable.Range(1, draws).SelectMany(draw => Plant(study, draw).Select(found => new SimulatedEffectRow(draw, DelaySeconds, found)));
        foreach (var found in EffectRecovery.Of(rows))
        {
            Console.WriteLine($"{found.Outcome.Name()}: {found.SizedCount} of {draws} draws gave a size, of {found.MeanSeconds:F2} s on average. "
                + $"{found.Coverage:P0} of their intervals hold the truth, and {found.ShareSignificant:P0} of all have p < .05");
        }
    }

    private static IEnumerable<ModelCoefficientRow> Plant(Study study, int draw)
    {
        var random = new SeededRandom(SeededRandom.Derive(0, draw));
        var people = study.Stimuli.SelectMany(stimulus => stimulus.Responses).Select(response => response.Key.Perceiver).Distinct();
        var groupOf = people.OrderBy(_ => random.NextDouble()).Index()
            .ToDictionary(person => person.Item, person => person.Index % 2 == 0 ? "as_rated" : "late");
        Response Planted(Response response) => groupOf[response.Key.Perceiver] == "late"
            ? response with { Ratings = response.Ratings with { TimesSeconds = [.. response.Ratings.TimesSeconds.Select(time => time + DelaySeconds)] } }
            : response;
        var stimuli = study.Stimuli.OrderBy(_ => random.NextDouble()).Take(Stimuli).OrderBy(stimulus => stimulus.Name, NameOrder.Instance);
        var planted = study with { Stimuli = [.. stimuli.Select(stimulus => stimulus with { Responses = [.. stimulus.Responses.Select(Planted)] })] };

        var plan = Planner.Plan(new RunDefinition(planted, Analysis));
        var tables = new TableOptions { PerceiverCategories = [new TraitColumn("group", groupOf)], Model = "group" };
        var model = new StudyAnalysis(ResultReader.Read(plan, InMemoryRun.Of(plan), excludeNegative: false), tables).Summarise().Model!;
        return model.Coefficients.Where(row => row is { Term: "grouplate", Outcome: not Measure.FisherZ });
    }
}
