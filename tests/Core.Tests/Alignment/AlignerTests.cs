using Empalign.Core.Alignment;

namespace Empalign.Core.Tests.Alignment;

public class AlignerTests
{
    private static readonly double[] Target = Story(0), Perceiver = Story(2);

    [Fact]
    public void A_late_perceiver_is_moved_back_onto_the_target()
    {
        var result = new Aligner().Align(Target, Perceiver, stepSeconds: 0.5, AlignmentSetting.Penalized(nuSeconds: 8));

        Assert.All(result.LagSeconds[30..^30], lag => Assert.Equal(2, lag));
        Assert.Equal(Target[30..^30], result.Aligned[30..^30]);
        Assert.Equal(result.LagSeconds.Average(), result.Measures.MeanLagSeconds, 1e-12);
    }

    [Theory]
    [InlineData(1e-6, 0)]
    [InlineData(1e6, 0)]
    [InlineData(1, 1e6)]
    public void The_rating_scale_changes_neither_the_warp_nor_the_accuracy(double scale, double offset)
    {
        var aligner = new Aligner();
        double[] Rescaled(double[] curve) => [.. curve.Select(value => offset + (scale * value))];

        var plain = aligner.Align(Target, Perceiver, 0.5, AlignmentSetting.Smooth(8));
        var rescaled = aligner.Align(Rescaled(Target), Rescaled(Perceiver), 0.5, AlignmentSetting.Smooth(8));

        Assert.Equal(plain.LagSeconds, rescaled.LagSeconds);
        Assert.Equal(plain.Measures.R, rescaled.Measures.R, 1e-9);
        Assert.Equal(plain.Measures.AmplitudeDistance, rescaled.Measures.AmplitudeDistance / Math.Sqrt(scale), 1e-6);
    }

    [Fact]
    public void An_enormous_penalty_leaves_the_curve_alone() =>
        Assert.All(
            [AlignmentSetting.L2(double.MaxValue), AlignmentSetting.Smooth(8, double.MaxValue)],
            setting => Assert.Equal(Perceiver, new Aligner().Align(Target, Perceiver, 0.5, setting).Aligned));

    [Theory]
    [InlineData(0.3, 0.1, 3)]
    [InlineData(0.29, 0.1, 2)]
    [InlineData(0.05, 0.1, 0)]
    [InlineData(double.MaxValue, 1e-300, 299)]
    public void The_band_is_nu_in_whole_cells(double nuSeconds, double stepSeconds, int cells) =>
        Assert.Equal(cells, AlignmentSetting.Penalized(nuSeconds).BandCells(300, stepSeconds));

    [Fact]
    public void Only_methods_with_a_nu_touch_the_band()
    {
        var outcomes = new Pair(Target, Perceiver).AlignAll(
            new Aligner(), AlignmentSetting.None, AlignmentSetting.Unpenalized, AlignmentSetting.Fixed(3), AlignmentSetting.Fixed(9), AlignmentSetting.Smooth(3), AlignmentSetting.Smooth(9));

        Assert.Equal([false, false, true, false, true, false], outcomes.Select(outcome => outcome.TouchesBand));
    }

    [Theory]
    [InlineData(new double[] { 1 }, new double[] { 1 }, 1, "target")]
    [InlineData(new double[] { 1, 2 }, new double[] { 1, 2, 3 }, 1, "perceiver")]
    [InlineData(new double[] { 1, double.NaN }, new double[] { 1, 2 }, 1, "target")]
    [InlineData(new double[] { 1, 2 }, new double[] { double.PositiveInfinity, 2 }, 1, "perceiver")]
    [InlineData(new double[] { 1, 2 }, new double[] { 1, 2 }, 0, "stepSeconds")]
    [InlineData(new double[] { 1, 2 }, new double[] { 1, 2 }, double.NaN, "stepSeconds")]
    public void A_bad_argument_is_named(double[] target, double[] perceiver, double stepSeconds, string name) =>
        Assert.Equal(name, Assert.ThrowsAny<ArgumentException>(() => new Aligner().Align(target, perceiver, stepSeconds, AlignmentSetting.Unpenalized)).ParamName);

    [Fact]
    public void Values_that_overflow_are_refused_and_the_aligner_stays_usable()
    {
        var aligner = new Aligner();

        Assert.Throws<ArgumentException>(() => aligner.Align([0, 1e200, -1e200, 0], [1, 2, 3, 4], 1, AlignmentSetting.Unpenalized));
        Assert.Equal(1, aligner.Align(Target, Target, 1, AlignmentSetting.Unpenalized).Measures.R, 1e-12);
    }

    [Fact]
    public async Task A_second_thread_is_refused_instead_of_corrupting_the_first()
    {
        var aligner = new Aligner();
        var expected = aligner.Align(Target, Perceiver, 0.5, AlignmentSetting.Unpenalized).Aligned;

        // If no call is ever refused, both threads stop at the limit and the assertion fails.
        using var refused = new CancellationTokenSource(Eventually.Limit);
        void AlignUntilRefused()
        {
            try
            {
                while (!refused.IsCancellationRequested)
                {
                    Assert.Equal(expected, aligner.Align(Target, Perceiver, 0.5, AlignmentSetting.Unpenalized).Aligned);
                }
            }
            finally
            {
                refused.Cancel();
            }
        }

        Task OnItsOwnThread() => Task.Factory.StartNew(AlignUntilRefused, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

        await Assert.ThrowsAsync<InvalidOperationException>(() => Task.WhenAll(OnItsOwnThread(), OnItsOwnThread()));
    }

    private static double[] Story(double delaySeconds) =>
        [.. Enumerable.Range(0, 300).Select(k => (k * 0.5) - delaySeconds).Select(t => Math.Sin(t / 5) + (0.5 * Math.Sin(t / 1.9)))];
}
