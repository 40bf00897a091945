namespace Empalign.Core.Statistics;

/// <summary>Quantiles by R's default rule, type 7.</summary>
internal static class Quantile
{
    /// <summary>The quantile of at least one value, given in rising order.</summary>
    public static double OfSorted(ReadOnlySpan<double> sorted, double probability)
    {
        var place = probability * (sorted.Length - 1);
        var below = (int)place;
        return place == below ? sorted[below] : sorted[below] + ((place - below) * (sorted[below + 1] - sorted[below]));
    }
}
