using Empalign.Analysis.Methods;
using Empalign.Analysis.Planning;
using Empalign.Analysis.Results;
using Empalign.Analysis.Simulation;
using Empalign.Analysis.Studies;
using Empalign.Core.Alignment;
using Empalign.Core.Curves;
using Empalign.Core.Statistics;

namespace Empalign.Analysis.Tests.Planning;

public class JobRunnerTests(Xunit.Abstractions.ITestOutputHelper output)
{
    private static List<PairResult> Run(Study study, AnalysisOptions options)
    {
        var plan = Planner.Plan(new RunDefinition(study, options));
        return [.. ResultReader.Read(plan, new(jobs => new JobRunner().Run(plan.BatchOf(jobs)), _ => null), excludeNegative: false).Stimuli
            .AsParallel().AsOrdered().SelectMany(stimulus => stimulus.Pairs())];
    }

    private static Study Consensus(params Ratings[] ratings) =>
        new([new Stimulus("film", Ratings.Empty, [.. ratings.Select((own, i) => new Response(new($"p{i}", "film"), own))])], Consensus: true);

    private static Ratings Wave(int seconds, double phase) =>
        new([.. Enumerable.Range(0, seconds + 1).Select(t => (double)t)], [.. Enumerable.Range(0, seconds + 1).Select(t => Math.Sin((t / 7.0) + phase) + Math.Cos(t * phase / 9))]);

    [Fact]
    public void Unrelated_pairs_beat_chance_about_one_time_in_twenty()
    {
        var random = new SeededRandom(2);
        Ratings Walk() => NinePointScale.Sample([.. RandomCurves.Standardize(RandomCurves.Walk(109, random)).Select(value => 5 + (1.5 * value))]);
        var study = new Study([.. Enumerable.Range(0, 1000).Select(i => new Stimulus($"s{i}", Walk(), [new Response(new("p", $"s{i}"), Walk())]))], Consensus: false);
        AlignmentMethod[] methods = [AlignmentMethod.Unpenalized, AlignmentMethod.Penalized];

        // The grid has one point for each sample.
        var pairs = Run(study, new AnalysisOptions { Methods = methods, NuSeconds = [8], Surrogates = 19, GridCount = 55 });

        Assert.All([0, 1], setting =>
        {
            var share = pairs.Average(pair => pair.Settings[setting].Chance.Value.P <= 0.05 ? 1.0 : 0);
            output.WriteLine($"Setting {setting}: {share:P1}");
            Assert.InRange(share, 0.025, 0.08);
        });
    }

    [Fact]
    public void A_faithful_perceiver_beats_chance_whoever_else_is_in_the_study()
    {
        var stimulus = SyntheticStudy.Generate(3, 1, seed: 3).Study.Stimuli[0];
        var options = new AnalysisOptions { Methods = [AlignmentMethod.None], Surrogates = 450 };
        Chance ChanceOfLast(params Response[] responses) => Run(new Study([stimulus with { Responses = responses }], false), options)[^1].Settings[0].Chance.Value;

        var alone = ChanceOfLast(new Response(new("z", stimulus.Name), stimulus.Target));

        Assert.InRange(alone.P, 1.0 / 451, 0.02);
        Assert.Equal(alone, ChanceOfLast([.. stimulus.Responses, new Response(new("z", stimulus.Name), stimulus.Target)]));
    }

    [Fact]
    public void Surrogates_are_rotations_of_the_differences_with_either_sign()
    {
        double[] curve = [0, 1, 3, 7, 15];
        var plan = new SurrogatePlan(Count: 203, PerJob: 50, Seed: 1);
        var surrogates = Enumerable.Range(1, plan.Parts).SelectMany(part => plan.Draw(part, perceiverSeed: 1, cells: 4));
        var drawn = surrogates.Select(surrogate => string.Join(' ', surrogate.Of(curve))).ToList();

        Assert.Equal(203, drawn.Count);
        Assert.Equal(
            ["0 -1 -3 -7 -15", "0 -2 -6 -14 -15", "0 -4 -12 -13 -15", "0 -8 -9 -11 -15", "0 1 3 7 15", "0 2 6 14 15", "0 4 12 13 15", "0 8 9 11 15"],
            drawn.Distinct().Order(StringComparer.Ordinal));
    }

    [Fact]
    public void A_consensus_is_the_mean_of_the_usable_others()
    {
        var options = new AnalysisOptions { Smoothing = new Smoothing(Spline: false) };
        Ratings own = Wave(100, 0.1), second = Wave(100, 0.4), third = Wave(100, 0.9);
        var mean = second with { Values = [.. second.Values.Zip(third.Values, (a, b) => (a + b) / 2)] };

        var pairs = Run(Consensus(own, second, third, Wave(30, 2), Ratings.Empty), options);
        var expected = Run(new Study([new Stimulus("film", mean, [new Response(new("p0", "film"), own)])], false), options)[0];

        Assert.Equal([PairStatus.Ok, PairStatus.Ok, PairStatus.Ok, PairStatus.LowCoverage, PairStatus.TooFewSamples], pairs.Select(pair => pair.Settings[0].Status));
        Assert.All(expected.Settings.Zip(pairs[0].Settings), both => Assert.Equal(both.First.Outcome.Measures.R, both.Second.Outcome.Measures.R, 1e-9));
    }

    [Fact]
    public void One_rater_who_runs_on_does_not_stretch_a_consensus() =>
        Assert.All(Run(Consensus(Wave(100, 0.1), Wave(100, 0.4), Wave(400, 0.9)), new AnalysisOptions()), pair => Assert.Equal(1, pair.Coverage));

    [Fact]
    public void A_lone_perceiver_has_no_consensus() =>
        Assert.Equal(PairStatus.NoTarget, Run(Consensus(Wave(100, 0.1)), new AnalysisOptions())[0].Settings[0].Status);
}
