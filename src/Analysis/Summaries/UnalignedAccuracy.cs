namespace Empalign.Analysis.Summaries;

/// <summary>The mean r before alignment, of those who count under the headline setting. It is known even where method none was not run.</summary>
/// <param name="Count">How many perceivers it rests on.</param>
/// <param name="Mean">Null for none.</param>
/// <param name="Margin">Half the width of its 95% t interval.</param>
internal sealed record UnalignedAccuracy(int Count, double? Mean, double? Margin)
{
    public static UnalignedAccuracy Of(StimulusScores scores)
    {
        var unaligned = scores.Totals[Headline.Among(scores.Stimulus.Settings)].UnalignedR;
        return new UnalignedAccuracy(unaligned.Count, unaligned.Mean, unaligned.Margin);
    }
}
