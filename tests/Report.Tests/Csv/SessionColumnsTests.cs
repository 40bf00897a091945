using Empalign.Analysis.Results;
using Empalign.Analysis.Studies;

namespace Empalign.Report.Tests.Csv;

public class SessionColumnsTests
{
    [Fact]
    public void Sessions_add_their_columns_at_the_end_under_names_that_differ()
    {
        RatingKey[] keys = [new("p1", "s1", "Week 1"), new("p1", "s1", "week-1"), new("p2", "s1", "week-1")];
        var pairs = keys.Select((key, i) => new PairResult(i, key, 1, 0.1, [MadeUpRun.Ok(0.1), MadeUpRun.Ok(0.2 * (i + 1))])).ToList();
        var run = MadeUpRun.Of(MadeUpRun.TwoSettings, ["p1"], ["s1"], (_, _, _) => MadeUpRun.Ok(0.5));

        using var tables = new WrittenTables(
            run with { Stimuli = [run.Stimuli[0] with { Keys = keys, ReadPairs = pairs.GetRange }] }, new TableOptions { Curves = true });

        Assert.All(["alignments", "exclusions", "curves"], table => Assert.EndsWith(",session", tables.Header(table)));
        Assert.Equal(["Week 1", "week-1", "week-1"], tables["alignments"].Where(row => row["method"] == "none").Select(row => row["session"]));
        Assert.Contains(",note,n_stimuli_Week_1,z_none_Week_1,r_none_Week_1,", tables.Header("perceiver_scores"));
        Assert.Equal(
            [("1", "0.2", "0.4"), ("0", "", "0.6")],
            tables["perceiver_scores"].Select(row => (row["n_stimuli_Week_1"], row["r_penalized_8_Week_1"], row["r_penalized_8_week_1_2"])));
    }
}
