using Empalign.Analysis.Methods;
using Empalign.Analysis.Planning;
using Empalign.Analysis.Results;
using Empalign.Analysis.Studies;
using Empalign.Analysis.Summaries;
using Empalign.Core.Alignment;
using Empalign.Core.Curves;
using static Empalign.Analysis.Tests.Summaries.SmallStudy;

namespace Empalign.Analysis.Tests.Summaries;

public class SummaryNoticeTests
{
    private static readonly TableOptions OneGroup = new() { Groups = new Dictionary<string, string> { ["a"] = "all", ["b"] = "all" } };

    [Theory]
    [InlineData("reference/study/targets.csv")]
    [InlineData(null)]
    public void The_reference_study_gives_no_notice(string? targets)
    {
        static List<CsvRow> Rows(string table) => CsvRow.ReadAll(TestData.Fixture($"reference/study/{table}.csv"));

        var options = new AnalysisOptions { Methods = [AlignmentMethod.None, AlignmentMethod.Penalized], NuSeconds = [10] };
        var tables = new TableOptions
        {
            Covariates = [new Covariate("affect", Rows("covariates").ToDictionary(row => row["perceiver"], row => row.Number("positive_affect")))],
            Groups = Rows("stimuli").ToDictionary(row => row["stimulus"], row => row["group"]),
        };

        Assert.Empty(Read("reference/study/perceivers.csv", targets, options).Notices(tables));
    }

    [Fact]
    public void One_key_press_that_aligns_perfectly_is_named()
    {
        var options = new AnalysisOptions { Smoothing = new Smoothing(Spline: false) };
        var study = Read("statistics/perfect-after-alignment/p.csv", "statistics/perfect-after-alignment/t.csv", options);

        var notice = study.OnlyNotice<SummaryNotice.PerfectCorrelations>();

        Assert.Equal([new RatingKey("p1", "a")], notice.Ratings);
        Assert.Equal(14.16, notice.LargestZ, 0.01);
    }

    [Fact]
    public void A_mirror_image_is_named_unless_it_is_excluded()
    {
        var study = new SmallStudy().Target("a").Raters("a", 3).Rating("mirror", "a", time => 10 - Wave(time));

        Assert.Equal([new RatingKey("mirror", "a")], study.OnlyNotice<SummaryNotice.PerfectCorrelations>().Ratings);
        Assert.Empty(study.Notices(new TableOptions { ExcludeNegative = true }));
    }

    [Theory]
    [InlineData(2.0, true)]
    [InlineData(0.15, false)]
    public void A_near_perfect_correlation_is_named_only_where_it_dwarfs_the_rest(double othersNoise, bool named)
    {
        var study = new SmallStudy().Target("a").Raters("a", 5, noise: othersNoise).Rating("near", "a", Rater(7, noise: 0.03));

        Assert.Equal(named, study.Notices().OfType<SummaryNotice.PerfectCorrelations>().Any());
    }

    [Fact]
    public void A_copy_of_the_target_is_named_once()
    {
        var study = new SmallStudy().Target("a").Raters("a", 3).Rating("self", "a", time => 10 * Wave(time));

        Assert.Equal([new RatingKey("self", "a")], study.OnlyNotice<SummaryNotice.CopiesOfTarget>().Ratings);
    }

    [Fact]
    public void Ratings_centred_at_each_time_are_pointed_out_once_by_the_plan()
    {
        var study = Read("statistics/consensus-centred/p.csv", options: new AnalysisOptions { Methods = [AlignmentMethod.None] });

        Assert.Contains(study.Plan().Notices, notice => notice is PlanNotice.ConsensusCancels);
        Assert.Empty(study.Notices());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Centred_ratings_that_have_lost_a_rater_are_pointed_out_too(bool excludeNegative)
    {
        static double Mean(double time) => Enumerable.Range(1, 5).Average(p => Rater(p)(time));

        var study = Enumerable.Range(1, 4).Aggregate(new SmallStudy(), (sum, p) => sum.Rating($"p{p}", "a", time => Rater(p)(time) - Mean(time)));

        Assert.Equal(["a"], study.OnlyNotice<SummaryNotice.ConsensusOpposed>(new TableOptions { ExcludeNegative = excludeNegative }).Stimuli);
    }

    [Fact]
    public void Half_the_raters_reversing_the_scale_leaves_no_consensus()
    {
        var study = new SmallStudy().Raters("a", 3).Raters("a", 3, first: 4, scale: -1).Raters("b", 6);

        Assert.Equal(["a"], study.Notices().OfType<SummaryNotice.ConsensusOpposed>().Single().Stimuli);
    }

    [Fact]
    public void A_consensus_of_one_other_usable_rater_is_pointed_out()
    {
        var study = new SmallStudy().Raters("a", 2).Rating("p3", "a", _ => 5).Raters("b", 3);

        Assert.Equal(["a"], study.OnlyNotice<SummaryNotice.ConsensusOfOneOther>().Stimuli);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void One_rating_under_two_names_is_pointed_out(bool consensus)
    {
        var study = (consensus ? new SmallStudy() : new SmallStudy().Target("a")).Raters("a", 4).Rating("p9", "a", Rater(2));

        var twins = Assert.Single(study.OnlyNotice<SummaryNotice.IdenticalRatings>().Sets);

        Assert.Equal(["p2", "p9"], twins.Select(key => key.Perceiver));
    }

    [Fact]
    public void Stimuli_on_different_scales_matter_only_within_a_group()
    {
        var study = new SmallStudy().Target("a").Raters("a", 3).Target("b", time => 11 * Wave(time)).Raters("b", 3, scale: 11);

        Assert.Empty(study.Notices());
        Assert.Equal(new SummaryNotice.GroupMixesScales("all", "a", "b"), study.OnlyNotice<SummaryNotice.GroupMixesScales>(OneGroup));
    }

    [Fact]
    public void Perceivers_who_rated_different_stimuli_are_pointed_out_when_some_were_easier()
    {
        static SmallStudy Split(double noiseOnB) => new SmallStudy().Target("a").Target("b").Raters("a", 3).Raters("b", 3, first: 4, noise: noiseOnB);

        var notice = Split(noiseOnB: 3).OnlyNotice<SummaryNotice.UnevenStimuli>();

        Assert.Equal(("p1", "p4"), (notice.WithEasiest, notice.WithHardest));
        Assert.Empty(Split(noiseOnB: 1).Notices());
    }

    [Fact]
    public void Dyads_each_with_their_own_stimulus_give_no_notice() =>
        Assert.Empty(new SmallStudy().Target("a").Target("b").Raters("a", 1).Raters("b", 1, first: 2, noise: 3).Notices());

    [Theory]
    [InlineData(new[] { 1.0, 3, 4, 7, 99 }, new[] { 99.0 })]
    [InlineData(new[] { -99.0, -99, 10, 20, 35, 50 }, new[] { -99.0 })]
    [InlineData(new[] { -9.0, 1, 2, 4, 5, 888 }, new[] { 888.0, -9 })]
    [InlineData(new[] { 18.0, 19, 20, 22, 35 }, new double[0])]
    [InlineData(new[] { 60.0, 72, 80, 91, 99 }, new double[0])]
    [InlineData(new[] { 0.0, 0, 0, 0, 0, 1 }, new double[0])]
    public void A_covariates_outlying_code_is_named_without_any_results(double[] values, double[] outlying)
    {
        var covariate = new Covariate("trait", values.Index().ToDictionary(entry => $"p{entry.Index}", entry => entry.Item));

        var notices = new CovariateScreen([covariate], [.. covariate.ByPerceiver.Keys]).Notices.Cast<SummaryNotice.CovariateOutlier>().ToList();

        Assert.Equal(outlying, notices.Select(notice => notice.Value));
        Assert.All(notices, notice => Assert.Equal(values.Count(value => value == notice.Value), notice.Perceivers.Count));
    }
}
