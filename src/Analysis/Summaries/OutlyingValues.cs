namespace Empalign.Analysis.Summaries;

/// <summary>Finds a covariate's value that lies so far from the rest that it decides every slope, as an undeclared missing-value code does.</summary>
internal static class OutlyingValues
{
    private const int FewestOthers = 4;

    // How far beyond the others a value must be, in multiples of their range.
    private const double FarRanges = 5;
    private const double FarRangesForCode = 1;

    /// <summary>The outlying values, which can be the highest and the lowest, among some in rising order.</summary>
    public static List<double> Among(ReadOnlySpan<double> sorted)
    {
        List<double> outlying = [];
        if (sorted.IsEmpty)
        {
            return outlying;
        }

        var belowHighest = sorted.TrimEnd(sorted[^1]);
        if (IsOutlying(sorted[^1], belowHighest, sorted.Length))
        {
            outlying.Add(sorted[^1]);
            sorted = belowHighest;
        }

        if (IsOutlying(sorted[0], sorted.TrimStart(sorted[0]), sorted.Length))
        {
            outlying.Add(sorted[0]);
        }

        return outlying;
    }

    private static bool IsOutlying(double value, ReadOnlySpan<double> others, int count)
    {
        var othersAreMost = others.Length >= FewestOthers && 2 * others.Length > count;
        if (!othersAreMost)
        {
            return false;
        }

        // With two values in all, the covariate only tells two groups apart, however it is coded.
        var range = others[^1] - others[0];
        var distance = Math.Max(value - others[^1], others[0] - value);
        return range > 0 && distance > range * (LooksLikeCode(value) ? FarRangesForCode : FarRanges);
    }

    private static bool LooksLikeCode(double value) => value is -9 or -99 or -999 or -9999 or 99 or 999 or 9999;
}
