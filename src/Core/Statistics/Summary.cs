namespace Empalign.Core.Statistics;

/// <summary>A running count, mean and spread, by Welford's update. The default value has seen nothing.</summary>
internal struct Moments
{
    private const double RoundingShare = 1e-12;

    private double _mean;
    private double _squares;

    public int Count { get; private set; }

    public readonly double? Mean => Count > 0 ? _mean : null;

    public readonly double? Sd => Count > 1 ? Math.Sqrt(_squares / (Count - 1)) : null;

    /// <summary>Half the width of the mean's 95% t interval.</summary>
    public readonly double? Margin => Count > 1 ? TDistribution.Critical95(Count - 1) * Sd / Math.Sqrt(Count) : null;

    /// <summary>The moments of the values that are not NaN.</summary>
    public static Moments Of(ReadOnlySpan<double> values)
    {
        var moments = default(Moments);
        foreach (var value in values)
        {
            moments.Add(value);
        }

        return moments;
    }

    /// <summary>Whether a standard deviation is more than the rounding error in values of the given size.</summary>
    public static bool IsRealSpread(double sd, double size) => sd > RoundingShare * Math.Abs(size);

    /// <summary>Takes in a value, unless it is NaN, which stands for missing.</summary>
    public void Add(double value)
    {
        if (!double.IsNaN(value))
        {
            var step = value - _mean;
            _mean += step / ++Count;
            _squares += step * (value - _mean);
        }
    }
}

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

/// <summary>R's type-7 quartiles, the extremes, and Tukey's whiskers: the furthest values within 1.5 box lengths of the box.</summary>
internal sealed record BoxPlot(double Min, double LowWhisker, double Q1, double Median, double Q3, double HighWhisker, double Max)
{
    /// <summary>The box plot of the values that are not NaN, or null when there are none.</summary>
    public static BoxPlot? Of(ReadOnlySpan<double> values)
    {
        var sorted = Array.FindAll(values.ToArray(), value => !double.IsNaN(value));
        if (sorted.Length == 0)
        {
            return null;
        }

        Array.Sort(sorted);
        var (q1, q3) = (Quantile.OfSorted(sorted, 0.25), Quantile.OfSorted(sorted, 0.75));
        var reach = 1.5 * (q3 - q1);
        var lowWhisker = Array.Find(sorted, value => !(value < q1 - reach));
        var highWhisker = Array.FindLast(sorted, value => !(value > q3 + reach));
        return new BoxPlot(sorted[0], lowWhisker, q1, Quantile.OfSorted(sorted, 0.5), q3, highWhisker, sorted[^1]);
    }
}

/// <summary>Quantiles by R's default rule, type 7.</summary>
internal static class Quantile
{
    /// <summary>The quantile of at least one value, given in rising order.</summary>
    public static double OfSorted(ReadOnlySpan<double> sorted, double probability) => Dense.Interpolate(sorted, probability * (sorted.Length - 1));
}

/// <summary>The reasons that a table gives for an empty cell, where several statistics share them.</summary>
internal static class EmptyCellNote
{
    public static string TooFewPerceivers(int perceivers) => perceivers switch
    {
        0 => "no perceiver has a value",
        1 => "only one perceiver has a value",
        _ => $"only {perceivers} perceivers have a value",
    };
}
