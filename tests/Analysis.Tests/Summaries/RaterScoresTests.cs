using Empalign.Analysis.Results;
using Empalign.Analysis.Summaries;
using Empalign.Core.Curves;

namespace Empalign.Analysis.Tests.Summaries;

public class RaterScoresTests
{
    [Theory]
    [InlineData("agreement/against-target.csv", "agreement/targets.csv")]
    [InlineData("agreement/against-others.csv")]
    public void The_scores_are_those_of_R(string expected, string targets = null)
    {
        var rows = SmallStudy.Read("agreement/perceivers.csv", targets).Analyse().Raters().ToList();

        Assert.Equal(5, rows.Count);
        foreach (var (row, reference) in rows.Zip(CsvRow.ReadAll(TestData.Fixture(expected))))
        {
            Assert.Equal(reference.Number("binned_r"), row.BinnedR.Value, 1e-12);
            Assert.Equal(reference.Number("spearman"), row.Spearman.Value, 1e-12);
            Assert.Equal(reference.Number("ccc"), row.Concordance.Value, 1e-12);
            Assert.Equal(reference.Number("rmse"), row.Rmse.Value, 1e-12);
            Assert.Equal(reference.Number("lagged_r"), row.LaggedR.Value, 1e-12);
            Assert.Equal(reference.Number("lagged_r_lag"), row.LaggedRLagSeconds);
        }
    }

    [Fact]
    public void Raters_who_are_excluded_or_have_no_target_are_described_too()
    {
        var rows = new SmallStudy().Target("a")
            .Rating("busy", "a", SmallStudy.Wave).Rating("flat", "a", _ => 5).Rating("late", "a", time => time < 91 ? 5 : 8)
            .Rating("late", "untargeted", time => time < 91 ? 5 : 8)
            .Analyse().Raters().ToList();

        Assert.Equal([0, 1, 60 / 61.0, 60 / 61.0], rows.Select(row => row.ShareStill));
        Assert.Equal([1, null, 91, 91], rows.Select(row => row.FirstMoveSeconds));
        Assert.Equal([0, 3, 3], rows.Skip(1).Select(row => row.Range));
        Assert.Equal([true, false, true, false], rows.Select(row => row.BinnedR is not null));
        Assert.Equal((0, null), (rows[1].Concordance, rows[1].LaggedR));
    }

    [Fact]
    public void A_consensus_leaves_out_all_of_a_persons_sessions_and_counts_each_other_person_once()
    {
        var study = new SmallStudy()
            .Rating("p1", "a", time => time, "1").Rating("p1", "a", time => time + 100, "2")
            .Rating("p2", "a", time => time + 2, "1").Rating("p2", "a", time => time + 4, "2")
            .Rating("p3", "a", time => time + 9, "1")
            .Analyse();

        Assert.Equal([6, 94, 27.5, 25.5, 17.5], study.Raters().Select(row => Math.Round(row.Rmse.Value, 9)));
        Assert.Equal(3, study.Summarise().Agreement.Single().Count);
    }

    [Fact]
    public void Hardly_moving_and_starting_late_are_judged_against_the_other_raters()
    {
        var study = new SmallStudy().Target("a").Raters("a", 3)
            .Rating("q_late", "a", time => SmallStudy.Wave(Math.Max(time, 40))).Rating("q_still", "a", time => time < 9 ? 5 : 8).Analyse();

        var listed = study.Summarise(new RowSinks { Raters = _ => { } }).Listed;

        Assert.Equal(["q_late"], listed.Where(one => one.Activity.StartedLate).Select(one => one.Perceiver));
        Assert.Equal(["q_still"], listed.Where(one => one.Activity.HardlyMoved).Select(one => one.Perceiver));
    }

    [Fact]
    public void A_gap_is_missing_and_not_bridged()
    {
        var ratings = new Ratings([0, 1, 2, 2.5, 20, 21, 21, 22], [1, 3, 4, 9, 5, 6, 8, 2]);
        var means = new double[12];

        Bins.Over(0, 22, 2).Average(ratings, means);

        Assert.Equal([2, 6.5, .. Enumerable.Repeat(double.NaN, 8), 6, 2], means);
    }

    [Fact]
    public void Rounded_times_leave_a_steady_rating_exact()
    {
        double[] times = [.. Enumerable.Range(0, 300).Select(i => i * 0.1)];
        var means = new double[100];

        Bins.Over(0, times[^1], 0.3).Average(new Ratings(times, [.. Enumerable.Range(0, 300).Select(i => 0.7 * (i / 3))]), means);

        Assert.Equal(Enumerable.Range(0, 100).Select(i => 0.7 * i), means);
    }

    [Theory]
    [InlineData(1e-9, "make them longer")]
    [InlineData(1e9, "too few bins")]
    public void An_absurd_bin_leaves_the_scores_empty_and_says_why(double seconds, string note)
    {
        var study = new SmallStudy().Target("a").Raters("a", 3).Analyse(new TableOptions { BinSeconds = seconds });

        Assert.Equal([null, null, null], study.Raters().Select(row => row.BinnedR));
        Assert.Contains(note, study.Summarise().Agreement.Single().Note);
    }
}
