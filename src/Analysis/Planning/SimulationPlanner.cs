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

    public static List<PlannedStimulus> Plan(Study study, AnalysisOptions analysis, SimulationOptions options, List<PlanNotice> notices)
    {
        if (options.Design == 1 && analysis.NuSeconds.Max() > LargestNuSeconds)
        {
            throw new PlanRefusedException(new PlanNotice.TrueLagTooLong(LargestNuSeconds));
        }

        var targets = new List<(string Name, Target Target)>();
        foreach (var stimulus in study.Stimuli)
        {
            var status = Screening.OfTarget(stimulus.Target);
            if (status == PairStatus.Ok)
            {
                targets.Add((stimulus.Name, TargetOf(stimulus, analysis, notices)));
            }
            else
            {
                notices.Add(new PlanNotice.SimulationTargetLeftOut(stimulus.Name, status));
            }
        }

        if (targets.Count == 0)
        {
            throw new PlanRefusedException(new PlanNotice.NoSimulationTarget([.. notices.OfType<PlanNotice.SimulationTargetLeftOut>()]));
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

    private static Target TargetOf(Stimulus stimulus, AnalysisOptions analysis, List<PlanNotice> notices)
    {
        var ratings = stimulus.Target;
        var grid = new Grid(ratings.TimesSeconds[0], ratings.TimesSeconds[^1], Scenario.Grid.Count);

        // Such a target stays in: its perceivers are drawn from the interpolated curve, so their truth is still known.
        var coverage = Coverage.Of(ratings, grid);
        if (Screening.IsTooLow(coverage, analysis.MinCoverage))
        {
            notices.Add(new PlanNotice.SimulationTargetHasGaps(stimulus.Name, coverage));
        }

        var (curve, swings) = Resampling.Fit(ratings, grid, analysis.Smoothing);
        double low = ratings.Values.Min(), high = ratings.Values.Max();
        if (low < NinePointScale.Lowest || high > NinePointScale.Highest)
        {
            notices.Add(new PlanNotice.SimulationTargetRescaled(stimulus.Name, low, high));
            curve = Array.ConvertAll(curve, value => double.Lerp(NinePointScale.Lowest, NinePointScale.Highest, (value - low) / (high - low)));
        }

        return new Target(PairStatus.Ok, Scenario.Grid, curve) { Swings = swings };
    }

    private sealed record Condition(string Name, IReadOnlyList<double> NuSeconds, double EtaSeconds, bool EtaVaries = false, double? MeanR = null);
}
