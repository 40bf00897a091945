using Empalign.Analysis.Studies;

namespace Empalign.Analysis.Summaries;

/// <summary>The covariates that can have a slope among some perceivers, and who lacks each. It needs no results.</summary>
internal sealed class CovariateScreen
{
    private readonly IReadOnlyList<string> _perceivers;
    private readonly List<Covariate> _usable = [];
    private readonly List<SummaryNotice> _notices = [];

    private CovariateScreen(IReadOnlyList<string> perceivers) => _perceivers = perceivers;

    public IReadOnlyList<Covariate> Usable => _usable;

    public IReadOnlyList<SummaryNotice> Notices => _notices;

    /// <param name="covariates">All that were given.</param>
    /// <param name="perceivers">Those who are analysed, or would be, in the order of the output.</param>
    public static CovariateScreen Of(IReadOnlyList<Covariate> covariates, IReadOnlyList<string> perceivers)
    {
        var screen = new CovariateScreen(perceivers);
        foreach (var covariate in covariates)
        {
            screen.Add(covariate);
        }

        return screen;
    }

    public IEnumerable<string> Lacking(Covariate covariate) => _perceivers.Where(perceiver => !covariate.ByPerceiver.ContainsKey(perceiver));

    private void Add(Covariate covariate)
    {
        List<string> lacking = [.. Lacking(covariate)];
        double[] values = [.. _perceivers.Where(covariate.ByPerceiver.ContainsKey).Select(perceiver => covariate.ByPerceiver[perceiver]).Order()];
        if (values.Length == 0 && lacking.Count > 0)
        {
            _notices.Add(new SummaryNotice.CovariateUnmatched(covariate.Name, lacking));
            return;
        }

        if (values.Length > 1 && values[0] == values[^1])
        {
            _notices.Add(new SummaryNotice.CovariateConstant(covariate.Name));
            return;
        }

        _usable.Add(covariate);
        if (lacking.Count > 0)
        {
            _notices.Add(new SummaryNotice.CovariateIncomplete(covariate.Name, lacking, _perceivers.Count));
        }

        foreach (var value in OutlyingValues.Among(values))
        {
            var holders = _perceivers.Where(perceiver => covariate.ByPerceiver.GetValueOrDefault(perceiver, double.NaN) == value);
            _notices.Add(new SummaryNotice.CovariateOutlier(covariate.Name, value, [.. holders]));
        }
    }
}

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
