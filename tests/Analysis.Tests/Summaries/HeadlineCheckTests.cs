using Empalign.Analysis.Models;
using Empalign.Analysis.Studies;
using Empalign.Analysis.Summaries;
using Empalign.Analysis.Tests.Models;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Empalign.Analysis.Tests.Summaries;

public class HeadlineCheckTests
{
    [Theory]
    [InlineData("p7")]
    [InlineData("p7", "p12", "p21")]
    public void Those_who_used_the_scale_backwards_are_named_with_the_alpha_that_is_left_without_them(params string[] backwards)
    {
        var study = Changed(Study(30), (key, z) => backwards.Contains(key.Perceiver) ? -z : z);

        var influence = Assert.Single(Influences(study));

        Assert.Equal(backwards, influence.Perceivers);
        Assert.Equal(backwards, influence.Opposed);
        var shift = influence.Shifts.Single(shift => shift.Number == HeadlineNumber.Reliability);
        Assert.Equal(Alpha(study), shift.With, 1e-9);
        Assert.Equal(Alpha(study.Where(key => !backwards.Contains(key.Perceiver))), shift.Without, 1e-9);
    }

    [Fact]
    public void Someone_who_ruins_the_reliability_is_named_though_their_mean_is_ordinary()
    {
        var study = Changed(Study(20), (key, z) => key.Perceiver == "p3" ? z + (key.Stimulus is "s0" or "s1" ? 1.2 : -1.2) : z)
            .Where(key => key != new RatingKey("p5", "s2"));

        var influence = Assert.Single(Influences(study));

        Assert.Equal(["p3"], influence.Perceivers);
        Assert.Empty(influence.Opposed);
        Assert.Equal(study.Where(key => key.Perceiver != "p3").Reliability().Reliability.Value, Assert.Single(influence.Shifts).Without, 1e-9);
    }

    [Fact]
    public void With_one_stimulus_it_is_the_mean_that_moves()
    {
        var study = Changed(Study(6), (key, z) => key.Perceiver == "p2" ? -z : z).Where(key => key.Stimulus == "s0");

        var shift = Assert.Single(Assert.Single(Influences(study)).Shifts);

        double MeanR(ScoredStudy of) => Math.Tanh(of.Ratings.Average(rating => rating.Score));
        Assert.Equal(HeadlineNumber.Accuracy, shift.Number);
        Assert.Equal(MeanR(study), shift.With, 1e-12);
        Assert.Equal(MeanR(study.Where(key => key.Perceiver != "p2")), shift.Without, 1e-12);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void Among_very_few_people_only_one_who_goes_against_the_target_is_named(int perceivers)
    {
        Assert.Equal(["p1"], Assert.Single(Influences(Changed(Study(perceivers), (key, z) => key.Perceiver == "p1" ? -z : z))).Perceivers);
        Assert.All(Enumerable.Range(0, 20), seed => Assert.Empty(Influences(Study(perceivers, seed))));
    }

    [Fact]
    public void Someone_is_named_where_each_rates_a_stimulus_of_their_own()
    {
        var study = Changed(Study(12), (key, z) => key.Perceiver == "p2" ? -z : z).Where(key => key.Stimulus == "s0");
        study = study with { Ratings = study.Ratings.ConvertAll(rating => (rating.Key with { Stimulus = rating.Key.Perceiver }, rating.Score)) };

        Assert.Equal(["p2"], Assert.Single(Influences(study)).Opposed);
    }

    [Fact]
    public void An_outlier_who_hides_an_effect_is_named_with_its_test()
    {
        static bool IsTrained(RatingKey key) => key.Perceiver[^1] % 2 == 0;
        var study = Changed(Study(30), (key, z) => (key.Perceiver == "p4" ? -1 : 1) * (z + (IsTrained(key) ? 0.35 : 0)))
            .Perceivers("group", string.Join(' ', Enumerable.Repeat("trained control", 15)));

        var (with, without) = (study.Fit("group").Tests[0].P.Value, study.Where(key => key.Perceiver != "p4").Fit("group").Tests[0].P.Value);
        Assert.InRange(0.05, without, with);

        var influence = Assert.Single(Influences(study, "group"));

        Assert.Equal(["p4"], influence.Perceivers);
        var shift = Assert.Single(influence.Shifts, shift => shift.Number == HeadlineNumber.ModelTest);
        Assert.Equal(("group", with), (shift.Term, shift.With));
        Assert.Equal(without, shift.Without, 1e-9);
    }

    [Theory]
    [InlineData(12)]
    [InlineData(30)]
    public void In_ordinary_studies_whoever_moves_alpha_by_a_fifth_is_named_and_few_others_are(int perceivers)
    {
        var (moving, others) = (0, 0);
        foreach (var study in Enumerable.Range(0, 100).Select(seed => Study(perceivers, seed)))
        {
            double Reliability(string without) => study.Where(key => key.Perceiver != without).Reliability().Reliability.Value;
            var all = Reliability(null);
            var expected = Enumerable.Range(0, perceivers).Select(p => $"p{p}").Where(name => Math.Abs(Reliability(name) - all) >= 0.2).ToHashSet();
            var named = Influences(study).SelectMany(influence => influence.Perceivers).ToHashSet();

            Assert.Superset(expected, named);
            moving += expected.Count;
            others += named.IsProperSupersetOf(expected) ? 1 : 0;
        }

        Assert.True(moving > 0);
        Assert.InRange(others, 0, 5);
    }

    [Theory]
    [InlineData(0.02, 1)]
    [InlineData(0.3, 0)]
    public void A_poor_reliability_is_a_warning(double spreadOfPeople, int warnings)
    {
        var study = Study(30, spreadOfPeople: spreadOfPeople);

        Assert.Equal(warnings, new HeadlineCheck(study.Table, null, CancellationToken.None).OfReliability([study.Reliability()]).Count());
    }

    [Fact]
    public void A_study_whose_stimuli_rank_its_perceivers_differently_is_warned_of_its_reliability()
    {
        var study = new SmallStudy();
        foreach (var (shift, stimulus) in new[] { "a", "b", "c" }.Index())
        {
            study.Target(stimulus);
            foreach (var p in Enumerable.Range(1, 6))
            {
                study.Rating($"p{p}", stimulus, SmallStudy.Rater(p, noise: 1 + ((p + shift) % 3)));
            }
        }

        Assert.Single(study.Notices().OfType<SummaryNotice.LowReliability>());
    }

    /// <summary>Four stimuli, with a true reliability of 0.7 unless the spread is given.</summary>
    private static ScoredStudy Study(int perceivers, int seed = 1, double spreadOfPeople = 0.15)
    {
        var random = new Random(seed);
        var skills = Enumerable.Range(0, perceivers).ToDictionary(p => $"p{p}", _ => Normal.Sample(random, 1.1, spreadOfPeople));
        return Changed(ScoredStudy.Complete(perceivers, 4), (key, _) =>
            skills[key.Perceiver] + (0.2 * (key.Stimulus[1] - '1')) + Normal.Sample(random, 0, 0.2));
    }

    private static ScoredStudy Changed(ScoredStudy study, Func<RatingKey, double, double> score) =>
        study with { Ratings = study.Ratings.ConvertAll(rating => (rating.Key, score(rating.Key, rating.Score))) };

    private static List<SummaryNotice.Influence> Influences(ScoredStudy study, string model = null)
    {
        Formula formula = model is null ? null : study.Parse(model);
        return [.. new HeadlineCheck(study.Table, formula, CancellationToken.None).OfInfluence().Cast<SummaryNotice.Influence>()];
    }

    private static double Alpha(ScoredStudy study)
    {
        var items = study.Ratings.GroupBy(rating => rating.Key.Stimulus, rating => rating.Score).Sum(item => item.Variance());
        var totals = study.Ratings.GroupBy(rating => rating.Key.Perceiver, rating => rating.Score).Select(Enumerable.Sum).Variance();
        return 4 / 3.0 * (1 - (items / totals));
    }
}
