using System.Text.Json;
using Empalign.Analysis.Methods;
using Empalign.Analysis.Planning;
using Empalign.Analysis.Results;
using Empalign.Analysis.Simulation;
using Empalign.Analysis.Studies;
using Empalign.Core.Alignment;
using Empalign.Core.Curves;

namespace Empalign.Analysis.Tests.Planning;

public class TargetScreeningTests
{
    private static readonly AnalysisOptions Options = new() { Methods = [AlignmentMethod.Penalized], NuSeconds = [8] };
    private static readonly AnalysisOptions AsInR = Options with { Smoothing = new Smoothing(Spline: true) };

    // Steep bursts 40 s apart, across which R's spline swings.
    private static readonly Ratings Bursts = new(
        [.. Enumerable.Range(0, 36).Select(i => (40 * (i / 9)) + (0.25 * (i % 9)))],
        [.. Enumerable.Range(0, 36).Select(i => i / 9 % 2 == 0 ? 1.0 + (i % 9) : 9 - (i % 9))]);

    [Fact]
    public void A_target_with_a_long_gap_excludes_its_pairs_in_its_own_name()
    {
        var plan = Plan(Wave(without: (20, 80)), [Wave()]);

        var pair = Assert.Single(Pairs(plan));

        Assert.Equal("low_coverage", pair.Settings[0].Status.Name());
        Assert.StartsWith("the target", pair.Settings[0].Status.Reason());
        Assert.Equal(0.4, pair.Coverage.Value, 1e-12);
        Assert.False(Assert.IsType<PlanNotice.TargetHasGaps>(Assert.Single(plan.Notices)).IsNote);
    }

    [Fact]
    public void Coverage_is_the_time_that_both_rated()
    {
        var pairs = Pairs(Plan(Wave(without: (20, 28)), [Wave(), Wave(without: (20, 28)), Wave(without: (60, 68)), Wave(without: (50, 80))]));

        Assert.Equal([0.92, 0.92, 0.84, 0.62], pairs.Select(pair => Math.Round(pair.Coverage.Value, 9)));
        Assert.Equal([PairStatus.Ok, PairStatus.Ok, PairStatus.LowSharedCoverage, PairStatus.LowCoverage], pairs.Select(pair => pair.Settings[0].Status));
    }

    [Theory]
    [InlineData(80, "low_coverage", 0.4)]
    [InlineData(28, "ok", 0.92)]
    public void Results_stored_without_regard_to_a_gap_are_screened_when_read(int gapEnd, string status, double coverage)
    {
        var unaware = Plan(Wave(), [Wave()]);
        var plan = Plan(Wave(without: (20, gapEnd)), [Wave()]);

        var pair = ResultReader.Read(plan, new(jobs => new JobRunner().Run(unaware.BatchOf(jobs)), _ => null), excludeNegative: false).Stimuli[0].Pairs().Single();

        Assert.Equal(status, pair.Settings[0].Status.Name());
        Assert.Equal(coverage, pair.Coverage.Value, 1e-12);
    }

    [Fact]
    public void A_stretch_that_nobody_else_rated_is_a_gap_in_the_consensus()
    {
        var pairs = Pairs(Plan(null, [Wave(), Wave(without: (20, 28)), Wave(without: (60, 68))]));
        var lonely = Pairs(Plan(null, [Wave(without: (60, 68)), Wave(without: (20, 28)), Wave(without: (20, 28))]));

        Assert.Equal([1, 0.92, 0.92], pairs.Select(pair => Math.Round(pair.Coverage.Value, 9)));
        Assert.Equal([0.84, 0.92, 0.92], lonely.Select(pair => Math.Round(pair.Coverage.Value, 9)));
        Assert.Equal(PairStatus.LowSharedCoverage, lonely[0].Settings[0].Status);
    }

    [Fact]
    public void A_consensus_of_others_who_cancel_is_flat()
    {
        var own = Wave() with { Values = [.. Wave().TimesSeconds.Select(t => Math.Cos(t / 3))] };
        Assert.Equal(PairStatus.FlatTarget, Pairs(Plan(null, [own, Wave(), Wave(gain: -1)]))[0].Settings[0].Status);
    }

    [Fact]
    public void Ratings_that_add_up_to_a_constant_have_no_meaningful_consensus() =>
        Assert.IsType<PlanNotice.ConsensusCancels>(Assert.Single(Plan(null, [Wave(), Wave(gain: 2), Wave(gain: -3)]).Notices));

    [Fact]
    public void A_rating_on_a_larger_scale_is_named_in_a_consensus_alone()
    {
        Ratings[] ratings = [Wave(), Wave(gain: 12), Wave(gain: 0.5), Wave(gain: 2)];

        Assert.Equal("p1", Assert.IsType<PlanNotice.ConsensusDominated>(Assert.Single(Plan(null, ratings).Notices)).Ratings.Single().Perceiver);
        Assert.Empty(Plan(Wave(), ratings).Notices);
    }

    [Fact]
    public void Samples_further_apart_than_every_nu_are_named()
    {
        var sparse = new Ratings([0, 33, 66, 100], [1, 3, 2, 4]);

        var notice = Assert.Single(Plan(sparse, [Wave(), sparse]).Notices.OfType<PlanNotice.SparseSamples>());

        Assert.Equal(["film"], notice.Targets);
        Assert.Equal("p1", Assert.Single(notice.Ratings).Perceiver);
    }

    [Fact]
    public void A_stimulus_shorter_than_every_nu_is_named()
    {
        Assert.IsType<PlanNotice.ShorterThanNu>(Assert.Single(Plan(Wave(), [Wave()], Options with { NuSeconds = [0, 101, 200] }).Notices));
        Assert.Empty(Plan(Wave(), [Wave()], Options with { NuSeconds = [8, 200] }).Notices);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_swing_is_a_note_when_refitted_and_a_warning_when_not(bool refits)
    {
        var options = (refits ? Options : AsInR) with { MinCoverage = 0 };

        Assert.Equal(refits, Plan(Bursts, [Wave()], options).Notices.OfType<PlanNotice.TargetsSwing>().Single().IsNote);
        var inConsensus = Plan(null, [Wave(), Bursts], options).Notices.OfType<PlanNotice.ConsensusSwings>().Single();
        Assert.Equal(refits, inConsensus.IsNote);
        Assert.Equal("p1", Assert.Single(inConsensus.Ratings).Perceiver);
        Assert.Equal([false, true], Pairs(Plan(Wave(), [Wave(), Bursts], options)).Select(pair => pair.Overshoots));
    }

    [Theory]
    [InlineData("perceiver", 1)]
    [InlineData("target", 2)]
    [InlineData("consensus", 2)]
    public void The_pairs_said_to_be_refitted_are_those_whose_results_change(string whose, int count)
    {
        var target = whose switch { "perceiver" => Wave(), "target" => Bursts, _ => null };
        var before = Plan(target, [Wave(), Bursts], AsInR with { MinCoverage = 0 });
        var after = Plan(target, [Wave(), Bursts], Options with { MinCoverage = 0 });

        var changed = Pairs(before).Zip(Pairs(after), (old, now) => old.Settings[0].Outcome.Sums != now.Settings[0].Outcome.Sums).ToList();

        Assert.Equal(count, changed.Count(differs => differs));
        Assert.All([before, after], plan => Assert.Equal(changed, Enumerable.Range(0, 2).Select(pair => plan.Stimuli[0].IsRefitted(pair))));
    }

    [Fact]
    public void A_simulations_target_is_refitted_and_its_gaps_are_named()
    {
        var study = new Study([new Stimulus("film", Bursts, [])], Consensus: false);

        var plan = Planner.Plan(new RunDefinition(study, Options, new SimulationOptions(Design: 1, PerceiverCount: 1)));

        Assert.All(plan.Stimuli[0].Work.Target.Values, value => Assert.InRange(value, 0.6, 9.4));
        Assert.True(plan.Stimuli[0].IsRefitted(0));
        Assert.Equal([typeof(PlanNotice.SimulationTargetHasGaps), typeof(PlanNotice.TargetsSwing)], plan.Notices.Select(notice => notice.GetType()));
    }

    [Fact]
    public void A_stored_spline_that_says_nothing_of_refits_is_Rs() =>
        Assert.Equal(AsInR.Smoothing, JsonSerializer.Deserialize<Smoothing>("""{"Spline":true,"KnotSpacingSeconds":null}"""));

    private static Ratings Wave((int From, int To) without = default, double gain = 1)
    {
        double[] times = [.. Enumerable.Range(0, 101).Where(t => t <= without.From || t >= without.To).Select(t => (double)t)];
        return new Ratings(times, [.. times.Select(t => gain * Math.Sin(t / 7))]);
    }

    /// <summary>Plans one stimulus. With no target, it has a consensus.</summary>
    private static RunPlan Plan(Ratings target, Ratings[] perceivers, AnalysisOptions options = null)
    {
        var stimulus = new Stimulus("film", target ?? Ratings.Empty, [.. perceivers.Select((own, i) => new Response(new($"p{i}", "film"), own))]);
        return Planner.Plan(new RunDefinition(new Study([stimulus], Consensus: target is null), options ?? Options));
    }

    private static List<PairResult> Pairs(RunPlan plan) =>
        [.. ResultReader.Read(plan, new(jobs => new JobRunner().Run(plan.BatchOf(jobs)), _ => null), excludeNegative: false).Stimuli[0].Pairs()];
}
