using System.CommandLine;
using Empalign.Analysis.Methods;
using Empalign.Analysis.Tables;

namespace Empalign.Benchmarks.Models;

/// <summary>Counts how often the model finds an effect that is not there.</summary>
internal static class ModelErrorsCommand
{
    private static readonly Option<int> Sets = new("--sets") { Description = "Sets of ratings to draw and align.", DefaultValueFactory = _ => 50 };
    private static readonly Option<int> Deals = new("--deals") { Description = "Deals of the labels for each set.", DefaultValueFactory = _ => 20 };

    public static Command Create()
    {
        var command = new Command("model-errors", "Count the significant terms in simulated studies with no effect.") { Sets, Deals };
        command.SetAction(parsed => Run(parsed.GetValue(Sets), parsed.GetValue(Deals)));
        return command;
    }

    private static void Run(int sets, int deals)
    {
        List<ModelTestRow> tests = [];
        foreach (var study in Enumerable.Range(1, sets).Select(seed => new NullStudy(seed)))
        {
            tests.AddRange(Enumerable.Range(0, deals).SelectMany(_ => study.Deal()));
            tests.AddRange(study.CompareByNoise());
        }

        Console.WriteLine($"{NullStudy.Perceivers} perceivers, {NullStudy.Stimuli} stimuli and 2 sessions. The share with p < 0.05:");
        foreach (var alike in tests.GroupBy(test => $"{test.Outcome.Name()} under {test.Method.Name()}, {test.Term}"))
        {
            var share = (double)alike.Count(test => test.P < 0.05) / alike.Count(test => test.P is not null);
            Console.WriteLine($"{alike.Key}: {share:P1} of {alike.Count():N0}, of which {alike.Count(test => test.P is null)} have no test");
        }
    }
}
