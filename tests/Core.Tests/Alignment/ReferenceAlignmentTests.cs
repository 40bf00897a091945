using Empalign.Core.Alignment;
using Xunit.Abstractions;

namespace Empalign.Core.Tests.Alignment;

public class ReferenceAlignmentTests(ITestOutputHelper output)
{
    [Fact]
    public void Unsmoothed_curves_match_the_reference_in_every_column()
    {
        var rows = new StudyFolder(TestData.Fixture("reference/exact"), spline: false).AlignReferenceRows();

        Assert.Equal(192, rows.Count);
        Assert.All(rows, row =>
        {
            Assert.Equal(row.Expected.Number("r"), row.Actual.R, 1e-6);
            Assert.Equal(row.Expected.Number("fisher_z"), row.Actual.FisherZ, 1e-6);
            Assert.Equal(row.Expected.Number("phase_distance"), row.Actual.PhaseDistance, 1e-6);
            Assert.Equal(row.Expected.Number("amplitude_distance"), row.Actual.AmplitudeDistance, 1e-6);
            Assert.Equal(row.Expected.Number("mean_lag"), row.Actual.MeanLagSeconds, 1e-6);
            Assert.Equal(row.Expected.Number("max_abs_lag"), row.Actual.MaxAbsLagSeconds, 1e-6);
        });
    }

    [Fact]
    public void A_smoothed_study_matches_the_reference_accuracy() =>
        AssertAccuracyMatches(new StudyFolder(TestData.Fixture("reference/study"), spline: true).AlignReferenceRows());

    [SkippableFact]
    public void Real_tracking_data_matches_the_reference_accuracy_and_lag()
    {
        var rows = new StudyFolder(TestData.Real("green-tracking"), spline: true).AlignReferenceRows();

        AssertAccuracyMatches(rows);
        var headline = rows.Where(row => row.Expected.Key("stimulus", "method", "nu") == "TaskA|penalized|8").ToList();
        Assert.Equal(0.845, headline.Average(row => row.Actual.R), 5e-4);
        Assert.Equal(1.84, headline.Average(row => row.Actual.MeanLagSeconds), 5e-3);
    }

    // A tiny change in a spline can flip a path, so a few warped rows may differ. No unwarped row may.
    private void AssertAccuracyMatches(List<(CsvRow Expected, Measures Actual)> rows)
    {
        var errors = rows.Select(row => Math.Abs(row.Expected.Number("r") - row.Actual.R)).ToList();
        output.WriteLine($"{errors.Count(error => error <= 1e-3)} of {errors.Count} rows within 1e-3; the largest error is {errors.Max():G2}.");
        Assert.InRange(errors.Count(error => error <= 1e-3) / (double)errors.Count, 0.95, 1);
        Assert.All(rows.Where(row => row.Expected["method"] == "none"), row => Assert.Equal(row.Expected.Number("r"), row.Actual.R, 1e-3));
    }
}
