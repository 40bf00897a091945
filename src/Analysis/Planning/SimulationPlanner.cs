using Empalign.Analysis.Methods;
using Empalign.Analysis.Simulation;
using Empalign.Analysis.Studies;
using Empalign.Core.Curves;
using Empalign.Core.Statistics;
using Empalign.Core.Timing;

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

        var usable = study.Stimuli.Where(stimulus => Screening.OfTarget(stimulus.Target) == PairStatus.Ok).ToList();
        var leftOut = study.Stimuli.Except(usable)
            .Select(stimulus => new PlanNotice.SimulationTargetLeftOut(stimulus.Name, Screening.OfTarget(stimulus.Target)));
        if (usable.Count == 0)
        {
            throw new PlanRefusedException(new PlanNotice.NoSimulationTarget([.. leftOut]));
        }

        notices.AddRange(leftOut);
        var targets = usable.ConvertAll(stimulus => TargetOf(stimulus, analysis, inRealSeconds: options.HasHumanRaters, notices));
        var planned = new List<PlannedStimulus>();
        foreach (var condition in Conditions(options, analysis.NuSeconds))
        {
            var settings = (analysis with { NuSeconds = condition.NuSeconds }).Settings();
            var studySeed = options.Effect is null ? (ulong)analysis.Seed : SeededRandom.Derive((ulong)analysis.Seed, condition.Replicate);
            foreach (var (name, target, samples) in targets)
            {
                var seed = name.Aggregate(studySeed, (state, letter) => SeededRandom.Derive(state, letter));
                double? fidelity = condition.MeanR is { } meanR ? LatentRatings.FidelityFor(target.Values, meanR) : null;
                var scenario = new Scenario(seed, fidelity, condition.EtaSeconds, condition.EtaVaries, options.Shape, options.Rounded)
                {
                    Humans = condition.Raters is { } kind
                        ? new HumanScenario(kind, studySeed, HumanRater.FeelingOf(samples), target.Grid.GetValueOrDefault()) { Effect = options.Effect }
                        : null,
                };
                var work = new StimulusWork(0, target, settings, analysis.Smoothing, 0, default, scenario);
                var raterCount = options.PerceiverCount * (options.Effect?.SessionCount ?? 1);
                planned.Add(new PlannedStimulus(name, work, raterCount, [], condition.Name) { Replicate = condition.Replicate });
            }
        }

        return planned;
    }

    private static IEnumerable<Condition> Conditions(SimulationOptions options, IReadOnlyList<double> nus) => options.Design switch
    {
        1 => nus.Distinct().Order().SelectMany(nu => new Condition[] { new($"eta={nu}", [nu], nu), new($"eta~gamma({nu})", [nu], nu, EtaVaries: true) }),
        2 => Enumerable.Range(0, SweepSteps + 1).Select(step => 16.0 * step / SweepSteps).Select(eta => new Condition($"eta={eta}", nus, eta)),
        3 =>
        [
            new("high", nus, 8, EtaVaries: true, MeanR: 0.81),
            new("medium", nus, 8, EtaVaries: true, MeanR: 0.62),
            new("low", nus, 8, EtaVaries: true, MeanR: 0.25),
        ],
        SimulationOptions.HumanDesign when options.StudyCount is { } studies =>
            Enumerable.Range(0, studies).Select(study => OfHumans(RaterKind.Steady, nus) with { Replicate = study }),
        SimulationOptions.HumanDesign => Enum.GetValues<RaterKind>().Select(kind => OfHumans(kind, nus)),
        _ => throw new ArgumentOutOfRangeException(nameof(options)),
    };

    private static Condition OfHumans(RaterKind kind, IReadOnlyList<double> nus) => new(kind.ToString().ToLowerInvariant(), nus, 0) { Raters = kind };

    /// <summary>The paper's designs stretch every target to 300 points, one "second" apart.</summary>
    private static (string Name, Target Target, Ratings Samples) TargetOf(
        Stimulus stimulus, AnalysisOptions analysis, bool inRealSeconds, List<PlanNotice> notices)
    {
        var ratings = stimulus.Target;
        var grid = inRealSeconds
            ? Planner.GridOf(stimulus, [ratings], analysis, analysis.Settings()).GetValueOrDefault()
            : new Grid(ratings.TimesSeconds[0], ratings.TimesSeconds[^1], Scenario.Grid.Count);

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
            double Rescaled(double value) => double.Lerp(NinePointScale.Lowest, NinePointScale.Highest, (value - low) / (high - low));
            curve = Array.ConvertAll(curve, Rescaled);
            ratings = ratings with { Values = Array.ConvertAll(ratings.Values, Rescaled) };
        }

        var (samples, clock) = inRealSeconds ? (ratings, grid) : (Scenario.SamplesOf(curve), Scenario.Grid);
        var trace = analysis.HasTiming() ? Trace.Of(samples, clock) : null;
        return (stimulus.Name, new Target(PairStatus.Ok, clock, curve) { Swings = swings, Trace = trace }, samples);
    }

    private sealed record Condition(string Name, IReadOnlyList<double> NuSeconds, double EtaSeconds, bool EtaVaries = false, double? MeanR = null)
    {
        public RaterKind? Raters { get; init; }

        public int Replicate { get; init; }
    }
}
