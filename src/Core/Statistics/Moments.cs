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
