using System.CommandLine;
using System.Diagnostics;
using Empalign.Analysis.Models;
using Empalign.Analysis.Results;
using Empalign.Analysis.Simulation;
using Empalign.Analysis.Studies;
using Empalign.Analysis.Tables;
using Empalign.Core.Alignment;
using Empalign.Core.Curves;
using Empalign.Core.Timing;
using Trace = Empalign.Core.Timing.Trace;

namespace Empalign.Benchmarks.Models;

/// <summary>Times the fit to the profiles of synthetic raters, and how it grows with the people and with the stimuli.</summary>
internal static class LagModelCommand
{
    private const int Perceivers = 2000;
    private const int Stimuli = 20;
    private const int Growth = 4;

    private static readonly AlignmentSetting Setting = AlignmentSetting.Bayes(8);

    public static Command Create()
    {
        var command = new Command("lag-model", $"Time the model of the lags of {Perceivers:N0} perceivers on {Stimuli} stimuli.");
        command.SetAction(_ => Run());
        return command;
    }

    private static void Run()
    {
        var study = SyntheticStudy.Generate(Perceivers, Stimuli, seed: 1);
        var profiles = study.Study.Stimuli.AsParallel().AsOrdered().Select(ProfilesOf).ToList();
        var traits = new TableOptions { PerceiverCategories = [new TraitColumn("training", study.Training)], Covariates = [study.Trait] };
        var formula = FormulaParser.Parse("training + positive_affect", new PredictorCatalog(traits, []));
        double Seconds(int perceivers, int stimuli)
        {
            var pairs = profiles.Take(stimuli).SelectMany(stimulus => stimulus.Take(perceivers)).ToList();
            var lag = new Outcome(Measure.Lag, Setting, new double[pairs.Count]) { Evidence = pairs.Select(pair => new LagEvidence(pair.Profile, false)) };
            var clock = Stopwatch.StartNew();
            var found = ModelStatistics.Of(formula, new ScoreTable(pairs.ConvertAll(pair => pair.Key), [lag]), CancellationToken.None).Coefficients[1];
            Console.WriteLine($"{perceivers:N0} by {stimuli}: {clock.Elapsed.TotalSeconds:F2} s, and {found.Estimate:F2} s for a true -1 s");
            return clock.Elapsed.TotalSeconds;
        }

        Console.Write("To warm up, ");
        Seconds(Perceivers, Stimuli);
        var whole = Seconds(Perceivers, Stimuli);
        Console.WriteLine($"{Growth} times the people: {whole / Seconds(Perceivers / Growth, Stimuli):F1} times as long");
        Console.WriteLine($"{Growth} times the stimuli: {whole / Seconds(Perceivers, Stimuli / Growth):F1} times as long");
    }

    private static List<(RatingKey Key, PairProfile Profile)> ProfilesOf(Stimulus stimulus)
    {
        var (model, grid) = (new PairModel(), new Grid(0, stimulus.Target.TimesSeconds[^1], stimulus.Target.TimesSeconds.Length));
        PairProfile ProfileOf(Response response)
        {
            model.Load(Trace.Of(stimulus.Target, grid), Trace.Of(response.Ratings, grid), LagLattice.Within(Setting.NuSeconds.GetValueOrDefault()));
            return PairProfile.Of(model);
        }

        return [.. stimulus.Responses.Select(response => (response.Key, ProfileOf(response)))];
    }
}
