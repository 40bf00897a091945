using Empalign.Analysis.Methods;
using Empalign.Analysis.Simulation;
using Empalign.Analysis.Studies;
using Empalign.Core.Curves;
using Empalign.Core.Statistics;

namespace Empalign.Analysis.Planning;

/// <summary>Lays out a simulation design as conditions × targets.</summary>
internal static class SimulationPlanner
{
    public const double LargestNuSeconds = 30;

    private const int SweepSteps = 20;

    public static List<PlannedStimulus> Plan(Study study, AnalysisOptions analysis, SimulationOptions options, List<string> warnings)
    {
        if (options.Design == 1 && analysis.NuSeconds.Max() > LargestNuSeconds)
        {
            throw new RefusalException($"In design 1 the true lag equals --nu, which can be at most {LargestNuSeconds} of the simulation's 299 seconds.");
        }

        var targets = new List<(string Name, Target Target)>();
        foreach (var stimulus in study.Stimuli)
        {
            var status = Screening.OfTarget(stimulus.Target);
            if (status == PairStatus.Ok)
            {
                targets.Add((stimulus.Name, new Target(status, Scenario.Grid, CurveOf(stimulus, analysis.Smoothing, warnings))));
            }
            else
            {
                warnings.Add($"Target '{stimulus.Name}' is left out: {status.Reason()}.");
            }
        }

        if (targets.Count == 0)
        {
            throw new RefusalException($"No target can be simulated from. {string.Join(' ', warnings)}");
        }

        var planned = new List<PlannedStimulus>();
        foreach (var condition in Conditions(options.Design, analysis.NuSeconds))
        {
            var settings = (analysis with { NuSeconds = condition.NuSeconds }).Settings();
            foreach (var (name, target) in targets)
            {
                var seed = name.Aggregate((ulong)analysis.Seed, (state, letter) => SeededRandom.Derive(state, letter));
                double? fidelity = condition.MeanR is { } meanR ? LatentRatings.FidelityFor(target.Values, meanR) : null;
                var scenario = new Scenario(seed, fidelity, condition.EtaSeconds, condition.EtaVaries, options.Shape, options.Rounded);
                var work = new StimulusWork(planned.Count == 0 ? 0 : planned[^1].Jobs.End, target, settings, analysis.Smoothing, 0, default, scenario);
                planned.Add(new PlannedStimulus(name, work, options.PerceiverCount, [], condition.Name));
            }
        }

        return planned;
    }

    private static IEnumerable<Condition> Conditions(int design, IReadOnlyList<double> nus) => design switch
    {
        1 => nus.Distinct().Order().SelectMany(nu => new Condition[] { new($"eta={nu}", [nu], nu), new($"eta~gamma({nu})", [nu], nu, EtaVaries: true) }),
        2 => Enumerable.Range(0, SweepSteps + 1).Select(step => 16.0 * step / SweepSteps).Select(eta => new Condition($"eta={eta}", nus, eta)),
        3 =>
        [
            new("high", nus, 8, EtaVaries: true, MeanR: 0.81),
            new("medium", nus, 8, EtaVaries: true, MeanR: 0.62),
            new("low", nus, 8, EtaVaries: true, MeanR: 0.25),
        ],
        _ => throw new ArgumentOutOfRangeException(nameof(design)),
    };

    private static double[] CurveOf(Stimulus stimulus, Smoothing smoothing, List<string> warnings)
    {
        var ratings = stimulus.Target;
        var curve = Resampling.OnGrid(ratings, new Grid(ratings.TimesSeconds[0], ratings.TimesSeconds[^1], Scenario.Grid.Count), smoothing);
        double low = ratings.Values.Min(), high = ratings.Values.Max();
        if (low >= NinePointScale.Lowest && high <= NinePointScale.Highest)
        {
            return curve;
        }

        warnings.Add($"Target '{stimulus.Name}' runs from {low:G4} to {high:G4}. It is rescaled to run from 1 to 9, the scale that the simulated perceivers use.");
        return Array.ConvertAll(curve, value => double.Lerp(NinePointScale.Lowest, NinePointScale.Highest, (value - low) / (high - low)));
    }

    private sealed record Condition(string Name, IReadOnlyList<double> NuSeconds, double EtaSeconds, bool EtaVaries = false, double? MeanR = null);
}
