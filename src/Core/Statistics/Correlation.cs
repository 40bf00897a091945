namespace Empalign.Core.Statistics;

/// <summary>The correlation of two sets of scores, over the places where neither is NaN. <c>Note</c> says why it is missing.</summary>
internal sealed record Correlation(int Count, double? Value, string? Note)
{
    public static Correlation Pearson(ReadOnlySpan<double> x, ReadOnlySpan<double> y) => RegressionSums.OfCompletePairs(x, y) switch
    {
        // Any two points correlate perfectly.
        { Count: < 3 and var count } => new(count, null, EmptyCellNote.TooFewPerceivers(count)),
        { XVaries: true, YVaries: true } sums => new(sums.Count, sums.Correlation, null),
        var sums => new(sums.Count, null, "a score is the same for every perceiver"),
    };

    /// <summary>Pearson's correlation of the ranks, where tied values share their mean rank.</summary>
    public static Correlation Spearman(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(y.Length, x.Length);
        double[] left = new double[x.Length], right = new double[x.Length];
        var count = 0;
        for (var i = 0; i < x.Length; i++)
        {
            if (!double.IsNaN(x[i]) && !double.IsNaN(y[i]))
            {
                (left[count], right[count]) = (x[i], y[i]);
                count++;
            }
        }

        SortAndRank(left, right, count);
        SortAndRank(right, left, count);
        return Pearson(left.AsSpan(0, count), right.AsSpan(0, count));
    }

    /// <summary>Sorts the pairs by <paramref name="values"/>, then replaces each of those by its rank.</summary>
    private static void SortAndRank(double[] values, double[] partners, int count)
    {
        Array.Sort(values, partners, 0, count);
        for (int first = 0, end = 1; first < count; first = end++)
        {
            while (end < count && values[end] == values[first])
            {
                end++;
            }

            values.AsSpan(first, end - first).Fill((first + end + 1) / 2.0);
        }
    }
}
