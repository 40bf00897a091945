using Empalign.Analysis.Results;
using Empalign.Analysis.Studies;
using Empalign.Analysis.Summaries;
using Empalign.Analysis.Tables;
using Empalign.Core.Alignment;
using Empalign.Core.Statistics;
using Empalign.Core.Timing;

namespace Empalign.Analysis.Tests.Summaries;

public class PerceiverSessionsTests
{
    private static readonly Dictionary<string, double> Ages = new() { ["p1"] = 20, ["p2"] = 31, ["p3"] = 24, ["p4"] = 45, ["p5"] = 38 };

    private static readonly TableOptions Tables = new()
    {
        Covariates = [new Covariate("age", Ages)],
        Groups = new Dictionary<string, string> { ["a"] = "all", ["b"] = "all" },
    };

    [Fact]
    public void Repeating_some_peoples_ratings_in_a_second_session_changes_no_statistic()
    {
        SmallStudy Build(int repeaters)
        {
            var study = new SmallStudy { Options = new SmallStudy().Options with { NuSeconds = [4, 8], Surrogates = 3 } }.Target("a");
            for (var p = 1; p <= 5; p++)
            {
                study.Rating($"p{p}", "a", SmallStudy.Rater(p), repeaters > 0 ? "1" : null);
                if (p <= repeaters)
                {
                    study.Rating($"p{p}", "a", SmallStudy.Rater(p), "2");
                }
            }

            return study;
        }

        var once = Build(0).Analyse(Tables).Summarise();
        var twice = Build(3).Analyse(Tables).Summarise();

        Assert.Equal((5, 8), (twice.PerceiverCount, twice.PairCount));
        Assert.Equal(once.Summaries, twice.Summaries);
        Assert.Equal(once.Comparisons, twice.Comparisons);
        Assert.Equal(once.MethodCorrelations, twice.MethodCorrelations);
        Assert.Equal(once.Sensitivity, twice.Sensitivity);
        Assert.Equal(once.Associations, twice.Associations);
        Assert.Equal(
            once.AccuracyByStimulus.Select(row => (row.Mean.Count, row.Mean.R, row.Mean.Low)),
            twice.AccuracyByStimulus.Select(row => (row.Mean.Count, row.Mean.R, row.Mean.Low)));
        Assert.Equal(once.Chance.Select(row => (row.Count, row.MeanR)), twice.Chance.Select(row => (row.Count, row.MeanR)));
        Assert.Equal(3, twice.Notices.OfType<SummaryNotice.IdenticalRatings>().Single().Sets.Count);
    }

    [Fact]
    public void A_summary_is_over_each_persons_mean_of_their_usable_sessions()
    {
        var study = BeforeAndAfter();
        var byPerson = Usable(study).Where(row => row.Stimulus == "a").GroupBy(row => row.Perceiver, row => row.FisherZ.Value);
        var expected = Moments.Of([.. byPerson.Select(z => z.Average())]);

        var row = study.Summarise().Summaries.Single(row => row is { Scope: "a", Measure: Measure.FisherZ, Method: AlignmentMethod.Penalized });

        Assert.Equal(5, row.Count);
        Assert.Equal(expected.Mean.Value, row.Mean.Value, 1e-12);
        Assert.Equal(expected.Sd.Value, row.Sd.Value, 1e-12);
    }

    [Fact]
    public void A_perceiver_has_one_row_of_scores_with_each_session_in_it()
    {
        var study = BeforeAndAfter();
        var own = Usable(study).Where(row => row.Perceiver == "p2").ToList();

        var rows = study.PerceiverScores().ToList();

        Assert.Equal([2, 2, 2, 2, 2], rows.Select(row => row.StimulusCount));
        Assert.Equal(own.GroupBy(row => row.Stimulus).Average(rows => rows.Average(row => row.FisherZ.Value)), rows[1].Scores[1].FisherZ.Value, 1e-12);
        Assert.Equal([("post", 1), ("pre", 2)], rows[1].Sessions.Select(session => (session.Session, session.StimulusCount)));
        Assert.Equal(own.Single(row => row.Session == "post").FisherZ, rows[1].Sessions[0].Scores[1].FisherZ);
        Assert.Equal(["p5"], rows.Where(row => row.Note is not null).Select(row => row.Perceiver));
        Assert.Equal([("p2", "post")], study.Exclusions().Select(row => (row.Perceiver, row.Session)));
    }

    [Fact]
    public void A_perceivers_mixed_model_is_fitted_to_the_points_of_all_their_sessions()
    {
        var study = BeforeAndAfter();
        var points = study.Curves().Where(row => row is { Perceiver: "p1", Method: AlignmentMethod.Penalized }).GroupBy(row => row.Stimulus);
        var expected = MixedModel.Fit([.. points.Select(rows => RegressionSums.Of([.. rows.Select(row => row.Target)], [.. rows.Select(row => row.Aligned)]))]);

        var model = study.MixedModels().Single(row => row is { Perceiver: "p1", Method: AlignmentMethod.Penalized });

        Assert.Equal((2, null), (model.StimulusCount, model.Note));
        Assert.Equal(expected.Beta1, model.Beta1.Value, 1e-7);
        Assert.Equal(expected.Sigma, model.Sigma.Value, 1e-7);
        Assert.Equal(expected.RemlCriterion.Value, model.RemlCriterion.Value, 1e-6);
    }

    [Fact]
    public void The_median_lag_counts_a_person_once()
    {
        var lags = new RaterLags(8, [.. new[] { 1.0, 1, 1, 2, 3 }.Select(lag => new RaterLag(1, new LagInterval(lag, 0, 4), LagDoubt.None))]);
        var timing = new StudyTiming([("a", "1"), ("a", "2"), ("a", "3"), ("b", "1"), ("c", "1")], [lags]);

        Assert.Equal(2, TimingSummary.Of(timing, lags).Quartiles.Median);
    }

    private static IEnumerable<AlignmentRow> Usable(StudyAnalysis study) =>
        study.Alignments().Where(row => row is { Status: "ok", Method: AlignmentMethod.Penalized });

    // p5 did not come back, and p2 never moved on stimulus a the second time.
    private static StudyAnalysis BeforeAndAfter()
    {
        var study = new SmallStudy().Target("a").Target("b");
        for (var p = 1; p <= 5; p++)
        {
            study.Rating($"p{p}", "a", SmallStudy.Rater(p, noise: 2), "pre").Rating($"p{p}", "b", SmallStudy.Rater(p + 5), "pre");
            if (p < 5)
            {
                var better = SmallStudy.Rater(p + 10, noise: 0.5);
                study.Rating($"p{p}", "a", p == 2 ? _ => 5 : time => 1 + better(time), "post").Rating($"p{p}", "b", SmallStudy.Rater(p + 15), "post");
            }
        }

        return study.Analyse(Tables);
    }
}
