using System.CommandLine;
using System.Diagnostics;
using Empalign.Analysis.Methods;
using Empalign.Analysis.Models;
using Empalign.Analysis.Results;
using Empalign.Analysis.Studies;
using Empalign.Analysis.Tables;
using Empalign.Core.Statistics;
using MathNet.Numerics.Distributions;

namespace Empalign.Benchmarks.Models;

/// <summary>Times one model, and the reliabilities, on synthetic scores under all the default settings. A run holds one model, for its memory.</summary>
internal static class ModelSpeedCommand
{
    private const int Perceivers = 2000;
    private const int Stimuli = 100;
    private const double MissingShare = 0.03;

    private static readonly Option<string> Model = new("--model")
    {
        Description = "Of diagnosis, age, valence and session. With session, everyone rates everything twice.",
        DefaultValueFactory = _ => "diagnosis * valence + age",
    };

    public static Command Create()
    {
        var command = new Command("model", $"Time a model of {Perceivers:N0} perceivers by {Stimuli} stimuli.") { Model };
        command.SetAction(parsed => Run(parsed.GetRequiredValue(Model)));
        return command;
    }

    private static void Run(string model)
    {
        string[] sessions = model.Contains("session", StringComparison.Ordinal) ? ["post", "pre"] : [];
        var scores = Scores(sessions);
        var formula = FormulaParser.Parse(model, new PredictorCatalog(Traits(), sessions));
        var fitted = Timed("The model", () => ModelStatistics.Of(formula, scores, CancellationToken.None));
        Timed("Reliability", () => Reliabilities.Of(scores, CancellationToken.None));
        Console.WriteLine(fitted.Coefficients[0].Formula);
        var empty = fitted.Tests.Count(row => row.P is null);
        Console.WriteLine($"{scores.Outcomes.Count} fits of {fitted.Tests[0].RatingCount:N0} ratings; {empty} empty tests");
        Console.WriteLine($"Peak memory: {Process.GetCurrentProcess().PeakWorkingSet64 >> 20} MB");
    }

    private static T Timed<T>(string title, Func<T> compute)
    {
        var (clock, before) = (Stopwatch.StartNew(), Environment.CpuUsage.TotalTime);
        var result = compute();
        Console.WriteLine($"{title}: {clock.Elapsed.TotalSeconds:F1} s, and {(Environment.CpuUsage.TotalTime - before).TotalSeconds:F1} s of processor time");
        return result;
    }

    private static TableOptions Traits()
    {
        static Dictionary<string, T> Each<T>(string prefix, int count, Func<int, T> value) =>
            Enumerable.Range(0, count).ToDictionary(i => $"{prefix}{i}", value);
        return new TableOptions
        {
            PerceiverCategories = [new("diagnosis", Each("p", Perceivers, i => i % 3 == 0 ? "autism" : "control"))],
            Covariates = [new("age", Each("p", Perceivers, i => 18.0 + (i * 7 % 50)))],
            StimulusCategories = [new("valence", Each("s", Stimuli, i => i % 2 == 0 ? "negative" : "positive"))],
        };
    }

    private static ScoreTable Scores(string[] sessions)
    {
        var random = new SeededRandom(1);
        List<(int Perceiver, int Stimulus, int Session)> ratings =
        [
            .. from stimulus in Enumerable.Range(0, Stimuli)
               from perceiver in Enumerable.Range(0, Perceivers)
               from session in Enumerable.Range(0, Math.Max(1, sessions.Length))
               where random.NextDouble() > MissingShare
               select (perceiver, stimulus, session),
        ];
        double[] Values()
        {
            double[] Effects(int count, double sd) => [.. Normal.Samples(random, 0, sd).Take(count)];
            var (person, clip, pair) = (Effects(Perceivers, 0.25), Effects(Stimuli, 0.2), Effects(Perceivers * Stimuli, 0.1));
            var (occasion, taste, audience) = (Effects(2 * Perceivers, 0.05), Effects(2 * Perceivers, 0.05), Effects(2 * Stimuli, 0.03));
            double Value(int p, int s, int session) =>
                person[p] + clip[s] + pair[(p * Stimuli) + s] + occasion[(2 * p) + session] + taste[(2 * p) + (s % 2)] + audience[(2 * s) + Math.Sign(p % 3)];
            return [.. ratings.Select(rating => Value(rating.Perceiver, rating.Stimulus, rating.Session) + Normal.Sample(random, 0.7, 0.25))];
        }

        return new ScoreTable(
            ratings.ConvertAll(rating => new RatingKey(
                string.Intern($"p{rating.Perceiver}"), string.Intern($"s{rating.Stimulus}"), sessions.ElementAtOrDefault(rating.Session))),
            [.. new AnalysisOptions().Settings().Select(setting => new Outcome(Measure.FisherZ, setting, Values()))]);
    }
}
