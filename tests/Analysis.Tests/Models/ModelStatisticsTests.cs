using Empalign.Analysis.Models;
using Empalign.Analysis.Results;
using Empalign.Analysis.Tables;
using Empalign.Core.Alignment;
using Empalign.Core.Statistics;

namespace Empalign.Analysis.Tests.Models;

public sealed class ModelStatisticsTests
{
    private static readonly ScoredStudy Study = ScoredStudy.Complete(8, 4).Perceivers("group", "a a a a b b b b");

    [Fact]
    public void With_one_stimulus_two_groups_get_Students_t_test()
    {
        var study = Study.Where(key => key.Stimulus == "s0");
        var groups = study.Ratings.Select(rating => rating.Score).Chunk(4).Select(scores => Moments.Of(scores)).ToList();
        var t = (groups[1].Mean - groups[0].Mean).Value / Math.Sqrt(groups.Sum(group => group.Sd * group.Sd).Value / 4);

        var row = study.Fit("group").Coefficients[1];

        Assert.Equal(("groupb", "fisher_z ~ group", 6), (row.Term, row.Formula, row.Df));
        Assert.Equal(TDistribution.TwoSidedP(t, 6), row.P.Value, 1e-12);
        Assert.Contains("plain regression", row.Note);
    }

    [Fact]
    public void With_one_stimulus_two_sessions_get_the_paired_t_test()
    {
        var study = ScoredStudy.Complete(9, 1, "1", "2");
        var changes = Moments.Of([.. study.Ratings.Chunk(2).Select(both => both[1].Score - both[0].Score)]);

        var row = study.Fit("session").Coefficients[1];

        Assert.Equal("fisher_z ~ factor(session) + (1 | perceiver)", row.Formula);
        Assert.Equal(8, row.Df.Value, 1e-3);
        Assert.Equal((changes.Mean + changes.Margin).Value, row.CiHigh.Value, 1e-5);
    }

    [Fact]
    public void Perceivers_and_stimuli_can_swap_places()
    {
        var study = ScoredStudy.Complete(12, 5, "post", "pre")
            .Where(key => key is not { Perceiver: "p3", Stimulus: "s1" } and not { Perceiver: "p5", Session: "pre" });
        var swapped = study with
        {
            Ratings = study.Ratings.ConvertAll(rating => (rating.Key with { Perceiver = rating.Key.Stimulus, Stimulus = rating.Key.Perceiver }, rating.Score)),
        };

        var (usual, other) = (study.Fit("session").Tests[0], swapped.Fit("session").Tests[0]);

        Assert.Equal(usual.P.Value, other.P.Value, 1e-5);
        Assert.Equal((12, 5), (usual.PerceiverCount, other.PerceiverCount));
    }

    [Fact]
    public void A_covariates_units_do_not_change_its_test()
    {
        var study = Study.Quantity("plain", p => p * p).Quantity("huge", p => 1e12 + (1e9 * p * p));

        Assert.Equal(study.Fit("plain").Tests[0].P.Value, study.Fit("huge").Tests[0].P.Value, 1e-7);
    }

    [Fact]
    public void A_level_with_one_person_is_fitted_and_named()
    {
        var model = Study.Perceivers("diagnosis", "asd asd asd ctl ctl ctl ctl ctrl").Fit("diagnosis");

        Assert.Contains("only one perceiver has diagnosis 'ctrl'", Assert.Single(model.Doubts).Clause);
        Assert.NotNull(model.Tests[0].P);
        Assert.Contains("'ctrl'", model.Tests[0].Note);
    }

    [Fact]
    public void The_first_of_two_confounded_terms_is_tested_for_both_and_says_so()
    {
        var study = Study.Perceivers("site", "x x x x y y y y").Quantity("age", p => p * p % 7);

        var model = study.Fit("group + site + age");

        Assert.Contains("'group' and 'site' are confounded", model.Doubts[0].Clause);
        Assert.StartsWith("the test of 'group' takes in effects of 'site' too", model.Doubts[1].Clause);
        Assert.StartsWith(model.Doubts[1].Clause, model.Tests[0].Note);
        Assert.Equal([true, false, true], model.Tests.Select(row => row.P is not null));
        Assert.Equal([true, false, false, true], model.Coefficients.Select(row => row.Estimate is not null));
        Assert.Equal(study.Fit("group + age").Tests[1].F.Value, model.Tests[2].F.Value, 1e-4);
    }

    [Fact]
    public void A_cell_with_no_rating_is_named_and_has_no_mean()
    {
        var study = ScoredStudy.Complete(8, 4, "post", "pre").Perceivers("group", "a a a a b b b b");

        var model = study.Where(key => key.Session == "pre" || string.CompareOrdinal(key.Perceiver, "p4") < 0).Fit("group * session");

        Assert.Contains("no rating has group 'b' with session 'post'", model.Doubts[0].Clause);
        Assert.Equal([true, false, true, true], model.Means.TakeLast(4).Select(row => row.Mean is not null));
    }

    [Fact]
    public void Beside_an_empty_cell_a_main_effect_is_tested_on_the_cells_that_its_note_leaves()
    {
        var study = ScoredStudy.Complete(8, 1, "post", "pre").Perceivers("group", "a a a a b b b b")
            .Where(key => key.Session == "pre" || string.CompareOrdinal(key.Perceiver, "p4") < 0);

        var model = study.Fit("group * session");

        Assert.Equal([1, 1, null], model.Tests.Select(row => row.NumeratorDf));
        Assert.All(model.Tests.Take(2), row => Assert.False(row.Scope.IsOfMeans));
        Assert.StartsWith(
            "the test of 'session' compares only some cells: it leaves out group 'b' with session 'post' and group 'b' with session 'pre'; ", model.Tests[1].Note);
        Assert.Equal(Math.Pow(model.Coefficients.Single(row => row.Term == "sessionpre").T.Value, 2), model.Tests[1].F.Value, 1e-9);
    }

    [Fact]
    public void Those_who_lack_a_predictor_are_named_and_left_out()
    {
        var model = Study.Perceivers("sex", "f m - f m f m -").Fit("sex");

        Assert.Contains("'sex' is missing for 2 perceivers, whose ratings are left out: p2 and p7", Assert.Single(model.Doubts).Clause);
        Assert.Equal((6, 24), (model.Tests[0].PerceiverCount, model.Tests[0].RatingCount));
    }

    [Fact]
    public void A_term_that_tells_all_the_stimuli_apart_replaces_their_intercept_with_a_warning()
    {
        var model = Study.Stimuli("valence", "neg pos").Where(key => key.Stimulus is "s0" or "s1").Fit("valence");

        Assert.Contains("these very stimuli", Assert.Single(model.Doubts).Clause);
        Assert.Equal("fisher_z ~ valence + (1 | perceiver)", model.Coefficients[0].Formula);
    }

    [Fact]
    public void A_main_effect_that_is_tested_at_an_uncentred_zero_says_so()
    {
        var study = Study.Quantity("age", p => 20 + p).Quantity("centred", p => p - 3.5);

        Assert.Contains("'group' is tested at 'age' = 0", Assert.Single(study.Fit("group * age").Doubts).Clause);
        Assert.Empty(study.Fit("group * centred").Doubts);
    }

    [Theory]
    [InlineData("a a a a a a a a", "is the same in every analysed rating")]
    [InlineData("a b c d e f g h", "tell every perceiver apart")]
    [InlineData("a - - - - - - -", "only one perceiver is left")]
    public void A_model_that_cannot_be_fitted_has_empty_rows_that_say_why(string levels, string reason)
    {
        var model = Study.Perceivers("odd", levels).Fit("odd");

        Assert.Contains(reason, model.Doubts[^1].Clause);
        Assert.Equal((null, true), (model.Tests.Single().P, model.Tests[0].Note.Contains(reason)));
        Assert.All(model.Coefficients, row => Assert.True(row.Estimate is null && row.Note.Contains(reason)));
    }

    [Fact]
    public void Sessions_that_copy_each_other_do_not_converge_and_other_settings_are_still_fitted()
    {
        var table = ScoredStudy.Complete(8, 4, "post", "pre").Table;
        var sound = table.Outcomes[0].Values;
        var copies = new Outcome(Measure.FisherZ, AlignmentSetting.Unpenalized, [.. sound.Select((_, i) => sound[i - (i % 2)])]);
        var withGap = new Outcome(Measure.FisherZ, AlignmentSetting.Penalized(8), [double.NaN, .. sound[1..]]);

        var model = ModelStatistics.Of(
            ScoredStudy.Complete(1, 1, "post", "pre").Parse("session"), table with { Outcomes = [copies, withGap, table.Outcomes[0]] }, CancellationToken.None);

        Assert.Equal([(false, 64), (true, 63), (true, 64)], model.Tests.Select(row => (row.P is not null, row.RatingCount)));
        Assert.Contains("did not converge", Assert.Single(model.Doubts).Clause);
        Assert.Equal(AlignmentSetting.Unpenalized, Assert.Single(model.Doubts[0].Fits).Setting);
    }

    [Fact]
    public void An_order_of_levels_turns_the_differences_round_and_leaves_the_tests()
    {
        var study = ScoredStudy.Complete(6, 3, "post", "pre").Perceivers("arm", "a b,1 c a b,1 c");
        var ordered = study with { Traits = study.Traits with { Levels = "session=pre, post,arm=c,\"b,1\"" } };

        var (usual, model) = (study.Fit("arm * session"), ordered.Fit("arm * session"));

        Assert.Equal(["(Intercept)", "armb,1", "arma", "sessionpost"], model.Coefficients.Take(4).Select(row => row.Term));
        Assert.Equal(["b,1 - c", "a - c", "a - b,1", "post - pre"], model.Contrasts.Where(row => row.Within is null).Select(row => row.Contrast));
        Assert.Equal(usual.Tests.Select(row => row.F.Value), model.Tests.Select(row => row.F.Value), (a, b) => Math.Abs(a - b) < 1e-4);
        double MeanOf(string session) => study.Where(key => key.Session == session && key.Perceiver is "p2" or "p5").Ratings.Average(rating => rating.Score);
        Assert.Equal(MeanOf("post") - MeanOf("pre"), model.Contrasts.Single(row => row.Within == "arm=c").Estimate.Value, 1e-9);
    }

    [Theory]
    [InlineData("session=pre,psot", "'session' has no level 'psot'. It has 'post' and 'pre'")]
    [InlineData("pre,post", "Write a column and its levels")]
    [InlineData("session=pre,,post", "cannot be read from ',post'")]
    public void An_order_that_the_study_cannot_have_is_refused(string levels, string reason)
    {
        var study = ScoredStudy.Complete(4, 2, "post", "pre") with { Traits = new TableOptions { Levels = levels } };

        Assert.Contains(reason, Assert.Throws<FormulaException>(() => study.Fit("session")).Message);
    }

    [Fact]
    public void Ordered_numbers_are_matched_by_value_and_never_pass_for_a_slope()
    {
        var study = ScoredStudy.Complete(6, 3).Quantity("dose", person => person % 3);
        var ordered = study with { Traits = study.Traits with { Levels = "dose=2.0" } };

        Assert.Equal("0 - 2", ordered.Fit("factor(dose)").Contrasts[0].Contrast);
        Assert.Contains("Write factor(dose)", Assert.Throws<FormulaException>(() => ordered.Fit("dose")).Message);
    }

    [Fact]
    public void An_intercept_that_cannot_be_fitted_and_the_people_that_lack_one_are_named()
    {
        var study = ScoredStudy.Complete(7, 3).Perceivers("arm", "a a a b b b b").Perceivers("site", "x y z x y z -");

        var model = study.Fit("(1 | site) + arm + (1|arm)");

        Assert.EndsWith("(1 | stimulus:arm) + (1 | site)", model.Coefficients[0].Formula);
        Assert.StartsWith("fisher_z ~ arm + (1 | perceiver)", model.Coefficients[0].Formula);
        Assert.Contains(model.Doubts, doubt => doubt.Clause.StartsWith("(1 | arm) is left out", StringComparison.Ordinal));
        Assert.Equal(["p6"], Assert.Single(model.Gaps).Names);
    }
}
