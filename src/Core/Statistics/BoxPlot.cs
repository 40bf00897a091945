using System.Buffers;

namespace Empalign.Core.Statistics;

/// <summary>R's type-7 quartiles, the extremes, and Tukey's whiskers: the furthest values within 1.5 box lengths of the box.</summary>
internal sealed record BoxPlot(double Min, double LowWhisker, double Q1, double Median, double Q3, double HighWhisker, double Max)
{
    /// <summary>The box plot of the values that are not NaN, or null when there are none.</summary>
    public static BoxPlot? Of(ReadOnlySpan<double> values)
    {
        var buffer = ArrayPool<double>.Shared.Rent(values.Length);
        var count = 0;
        foreach (var value in values)
        {
            if (!double.IsNaN(value))
            {
                buffer[count++] = value;
            }
        }

        Array.Sort(buffer, 0, count);
        var box = count == 0 ? null : OfSorted(buffer.AsSpan(0, count));
        ArrayPool<double>.Shared.Return(buffer);
        return box;
    }

    private static BoxPlot OfSorted(ReadOnlySpan<double> sorted)
    {
        double q1 = Quantile.OfSorted(sorted, 0.25), q3 = Quantile.OfSorted(sorted, 0.75), reach = 1.5 * (q3 - q1);
        int low = 0, high = sorted.Length - 1;
        while (sorted[low] < q1 - reach)
        {
            low++;
        }

        while (sorted[high] > q3 + reach)
        {
            high--;
        }

        return new BoxPlot(sorted[0], sorted[low], q1, Quantile.OfSorted(sorted, 0.5), q3, sorted[high], sorted[^1]);
    }
}
