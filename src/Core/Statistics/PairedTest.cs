namespace Empalign.Core.Statistics;

/// <summary>A two-sided paired t-test with its 95% interval. <c>Note</c> says why a value is missing.</summary>
internal sealed record PairedTest(int Count, double? Difference, double? CiLow, double? CiHigh, double? P, string? Note)
{
    /// <summary>Tests <paramref name="values"/> minus <paramref name="reference"/>, over the places where neither is NaN.</summary>
    public static PairedTest Of(ReadOnlySpan<double> values, ReadOnlySpan<double> reference)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(reference.Length, values.Length);
        var differences = default(Moments);
        double size = 0;
        for (var i = 0; i < values.Length; i++)
        {
            var difference = values[i] - reference[i];
            if (!double.IsNaN(difference))
            {
                differences.Add(difference);
                size = Math.Max(size, Math.Abs(values[i]) + Math.Abs(reference[i]));
            }
        }

        if (differences is not { Count: var count, Mean: { } mean, Sd: { } sd })
        {
            return new PairedTest(differences.Count, differences.Mean, null, null, null, EmptyCellNote.TooFewPerceivers(differences.Count));
        }

        if (!Moments.IsRealSpread(sd, size))
        {
            return new PairedTest(count, mean, null, null, null, "the difference is the same for every perceiver");
        }

        var margin = differences.Margin;
        return new PairedTest(count, mean, mean - margin, mean + margin, TDistribution.TwoSidedP(mean / sd * Math.Sqrt(count), count - 1), null);
    }

    /// <summary>The p-values of a family of tests after Holm's adjustment. A test with no p does not count towards the family.</summary>
    public static double?[] HolmAdjusted(IReadOnlyList<double?> family)
    {
        var rising = Enumerable.Range(0, family.Count).Where(i => family[i] is not null).OrderBy(i => family[i]).ToList();
        var adjusted = new double?[family.Count];
        double largest = 0;
        for (var rank = 0; rank < rising.Count; rank++)
        {
            largest = Math.Max(largest, (rising.Count - rank) * family[rising[rank]]!.Value);
            adjusted[rising[rank]] = Math.Min(1, largest);
        }

        return adjusted;
    }
}
