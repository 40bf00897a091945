namespace Empalign.Core.Statistics;

/// <summary>A sample's mean with its 95% t interval, and its box plot.</summary>
/// <param name="Count">The number of values.</param>
/// <param name="Mean">Null for an empty sample.</param>
/// <param name="Sd">Null for fewer than two values.</param>
/// <param name="CiLow">The interval's lower end; null for fewer than two values.</param>
/// <param name="CiHigh">Its upper end.</param>
/// <param name="Box">Null for an empty sample.</param>
internal sealed record Summary(int Count, double? Mean, double? Sd, double? CiLow, double? CiHigh, BoxPlot? Box)
{
    /// <summary>Why some values are missing, if any are.</summary>
    public string? Note => Count < 2 ? EmptyCellNote.TooFewPerceivers(Count) : null;

    /// <summary>Summarises the values that are not NaN.</summary>
    public static Summary Of(ReadOnlySpan<double> values)
    {
        var moments = Moments.Of(values);
        var margin = moments.Margin;
        return new Summary(moments.Count, moments.Mean, moments.Sd, moments.Mean - margin, moments.Mean + margin, BoxPlot.Of(values));
    }
}
