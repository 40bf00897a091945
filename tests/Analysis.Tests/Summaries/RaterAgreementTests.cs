using Empalign.Analysis.Results;
using Empalign.Analysis.Studies;
using Empalign.Analysis.Summaries;
using Empalign.Analysis.Tables;
using Empalign.Core.Curves;

namespace Empalign.Analysis.Tests.Summaries;

public class RaterAgreementTests
{
    private static readonly StudyAnalysis Complete = SmallStudy.Read("agreement/perceivers.csv", "agreement/targets.csv").Analyse();

    [Theory]
    [InlineData("complete", 1e-12)]
    [InlineData("complete-lmer", 1e-5)]
    public void On_complete_bins_the_correlations_are_those_of_psych(string reference, double tolerance)
    {
        var row = Complete.Summarise().Agreement.Single();

        Assert.Equal((5, 30, null), (row.Count, row.BinCount, row.Note));
        AssertNear(reference, row, tolerance);
    }

    [Fact]
    public void With_bins_missing_they_come_from_least_squares_and_are_near_those_of_its_mixed_model()
    {
        static Response Shortened(Response response)
        {
            var (from, until) = response.Key.Perceiver switch { "p2" => (0, 53.75), "p4" => (4, 60), _ => (0, 60.0) };
            var (times, values) = response.Ratings;
            double[] ticks = [.. Enumerable.Range(0, 240).Select(tick => tick / 4.0).Where(tick => tick >= from && tick <= until)];
            return response with { Ratings = new Ratings(ticks, [.. ticks.Select(tick => values[Array.FindLastIndex(times, time => time <= tick)])]) };
        }

        var stimulus = Complete.Run.Stimuli[0];
        var run = Complete.Run with { Stimuli = [stimulus with { Responses = [.. stimulus.Responses.Select(Shortened)] }] };

        var row = new StudyAnalysis(run, new TableOptions()).Summarise().Agreement.Single();

        Assert.StartsWith("5 of the perceivers' 150 bins were not rated", row.Note);
        AssertNear("holed", row, 1e-10);
        AssertNear("holed-lmer", row, 0.02);
    }

    [Fact]
    public void Excluded_perceivers_do_not_count()
    {
        var row = new SmallStudy().Target("a").Raters("a", 1).Rating("flat", "a", _ => 5).Analyse().Summarise().Agreement.Single();

        Assert.Equal((1, null, "only one perceiver has a value"), (row.Count, row.AgreementOfOne, row.Note));
    }

    private static void AssertNear(string reference, AgreementRow row, double tolerance)
    {
        var expected = CsvRow.ReadAll(TestData.Fixture("agreement/icc.csv")).Single(icc => icc["case"] == reference);
        Assert.Equal(expected.Number("a1"), row.AgreementOfOne.Value, tolerance);
        Assert.Equal(expected.Number("ak"), row.AgreementOfMean.Value, tolerance);
        Assert.Equal(expected.Number("c1"), row.ConsistencyOfOne.Value, tolerance);
        Assert.Equal(expected.Number("ck"), row.ConsistencyOfMean.Value, tolerance);
    }
}
