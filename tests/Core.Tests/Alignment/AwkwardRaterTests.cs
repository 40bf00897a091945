using Empalign.Core.Alignment;

namespace Empalign.Core.Tests.Alignment;

public class AwkwardRaterTests
{
    private static readonly AlignmentSetting Penalized = AlignmentSetting.Penalized(8);

    private static readonly AlignmentSetting[] EveryMethod =
        [AlignmentSetting.None, AlignmentSetting.Fixed(8), AlignmentSetting.Unpenalized, AlignmentSetting.L2(), Penalized, AlignmentSetting.Smooth(8)];

    [Theory]
    [InlineData("identical")]
    [InlineData("rescaled")]
    [InlineData("unsorted")]
    public void A_copy_of_the_target_is_perfect_and_unwarped(string perceiver) => SmoothedOrNot(study => Assert.All(EveryMethod, setting =>
    {
        var measures = study.Align(perceiver, "story", setting).Measures;
        Assert.Equal(1, measures.R, 1e-9);
        Assert.Equal(0, measures.PhaseDistance);
    }));

    [Theory]
    [InlineData("late_3s", 3)]
    [InlineData("early_3s", -3)]
    [InlineData("starts_at_4s", 0)]
    public void The_mean_lag_is_the_raters_delay(string perceiver, double lagSeconds) =>
        SmoothedOrNot(study => Assert.Equal(lagSeconds, study.Align(perceiver, "story", Penalized).Measures.MeanLagSeconds, 0.3));

    [Theory]
    [InlineData("some_missing")]
    [InlineData("repeated_times")]
    public void Missing_or_repeated_samples_do_no_harm(string perceiver) =>
        SmoothedOrNot(study => Assert.All(EveryMethod, setting => Assert.InRange(study.Align(perceiver, "story", setting).Measures.R, 0.99, 1)));

    [Theory]
    [InlineData("flat", "story")]
    [InlineData("identical", "calm")]
    public void A_flat_curve_has_no_accuracy_and_is_not_warped(string perceiver, string stimulus) => SmoothedOrNot(study => Assert.All(EveryMethod, setting =>
    {
        var measures = study.Align(perceiver, stimulus, setting).Measures;
        Assert.True(double.IsNaN(measures.R));
        Assert.True(double.IsFinite(measures.AmplitudeDistance));
        Assert.Equal((0, 0, 0), (measures.PhaseDistance, measures.MeanLagSeconds, measures.MaxAbsLagSeconds));
    }));

    [Fact]
    public void Away_from_a_single_press_the_lag_only_fades_to_zero_at_the_gentlest_slope()
    {
        var lags = new StudyFolder(TestData.Fixture("awkward"), spline: false).Align("one_press", "story", Penalized).LagSeconds;

        // The press comes halfway, and is matched to the target's steepest rise.
        const double StepSeconds = 120.0 / 299, Rounding = 1e-12;
        Assert.All(Enumerable.Range(0, 125), k => Assert.InRange(lags[k + 1] - lags[k], 0, (StepSeconds / 6) + Rounding));
        Assert.All(Enumerable.Range(150, 149), k => Assert.InRange(lags[k] - lags[k + 1], 0, (StepSeconds / 7) + Rounding));
        Assert.All([.. lags[..12], .. lags[^75..]], lag => Assert.Equal(0, lag));
    }

    [Fact]
    public void A_late_press_is_matched_and_the_flat_stretches_on_both_sides_keep_no_lag()
    {
        static double[] Press(int at) => [.. Enumerable.Range(0, 300).Select(k => k < at ? 5.0 : 6.0)];

        var result = new Aligner().Align(Press(150), Press(153), 1, Penalized);

        Assert.Equal(Press(150), result.Aligned);
        Assert.Equal(3, result.LagSeconds[150]);
        Assert.All([.. result.LagSeconds[..125], .. result.LagSeconds[^125..]], lag => Assert.Equal(0, lag));
    }

    private static void SmoothedOrNot(Action<StudyFolder> assert) =>
        Assert.All([true, false], spline => assert(new StudyFolder(TestData.Fixture("awkward"), spline)));
}
