using Empalign.Analysis.Studies;
using Empalign.Analysis.Summaries;
using Empalign.Analysis.Tables;
using Empalign.Core.Alignment;
using Empalign.Report.Wording;

namespace Empalign.Report.Tests.Wording;

public class SummaryNoticeTextTests
{
    private static readonly RatingKey Rating = new("ann", "film");

    private static readonly (SummaryNotice Notice, string Says)[] Examples =
    [
        (new SummaryNotice.CovariateUnmatched("age", ["ann", "bo"]), "(ann and bo)"),
        (new SummaryNotice.CovariateConstant("age"), "'age' is skipped"),
        (new SummaryNotice.CovariateIncomplete("age", ["ann"], 4), "missing for 1 of 4"),
        (new SummaryNotice.CovariateOutlier("age", -99, ["ann"]), "--missing -99"),
        (new SummaryNotice.StimuliWithoutGroup([.. Enumerable.Range(1, 12).Select(i => $"s{i}")]), "s10 and 2 more"),
        (new SummaryNotice.GroupedStimuliNotRated(["film"]), "not in the ratings: film"),
        (new SummaryNotice.GroupsOfOneStimulus(["sad"]), "mixed model: sad"),
        (new SummaryNotice.GroupMixesScales("sad", "small", "large"), "of large are many times the size of those of small"),
        (new SummaryNotice.ReferenceNotRun(AlignmentMethod.Penalized), "with penalized"),
        (new SummaryNotice.CopiesOfTarget([Rating]), "ann on film"),
        (new SummaryNotice.PerfectCorrelations([Rating], 14.16), "ann on film. Their Fisher z, up to 14.2 in size"),
        (new SummaryNotice.ConsensusOfOneOther(["film"]), "Only two usable perceivers rated film"),
        (new SummaryNotice.ConsensusOpposed(["film"]), "a consensus means nothing"),
        (new SummaryNotice.IdenticalRatings([[Rating, Rating with { Perceiver = "bo" }]]), "ann on film (the same as bo)"),
        (new SummaryNotice.UnevenStimuli("ann", "bo", 0.456), "ann rated is 0.46 above that of bo's"),
        (new SummaryNotice.SplinesOvershoot([Rating]), "ann on film"),
        (new SummaryNotice.ModelInDoubt(new("it is odd", [(Measure.FisherZ, AlignmentSetting.Penalized(8))])), "fisher_z under penalized at nu = 8, it is odd."),
        (new SummaryNotice.Influence(["ann"], AlignmentSetting.None, [new(HeadlineNumber.Reliability, Measure.OwnLag, "", 0.9, 0.7)], Opposed: []),
            "ann alone moves the results. Under none, the reliability of the lag is 0.90 with them and 0.70 without. Look"),
        (new SummaryNotice.LowReliability(new() { Measure = Measure.FisherZ, Reliability = 0.091 }), "accuracy under none is only 0.09"),
        (new SummaryNotice.PoolingUnsettled([6, 7.5], 0.654), "nu = 6 and 7.5, the pooling of bayes stopped after 25 sweeps"),
        (new SummaryNotice.NoLagCanBeTold(8), "within 8 s"),
        (new SummaryNotice.LagsNearLimit(7.5, 3, 10), "3 of 10 perceivers' lags are near the limit of 7.5 s"),
        (new SummaryNotice.SamplesTooCoarse(3, 10), "3 of 10 perceivers' lags rest on ratings or targets that were sampled over 4 s apart"),
        (new SummaryNotice.SimulatedAlignmentsLeftOut(1_200, 5_000), "1,200 of 5,000"),
    ];

    [Fact]
    public void Every_kind_of_notice_has_words_that_name_its_subject()
    {
        Assert.Empty(typeof(SummaryNotice).GetNestedTypes().Except(Examples.Select(example => example.Notice.GetType())));
        Assert.All(Examples, example => Assert.Contains(example.Says, example.Notice.Text(), StringComparison.Ordinal));
    }
}
