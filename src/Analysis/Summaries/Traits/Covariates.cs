using Empalign.Analysis.Studies;
using Empalign.Analysis.Tables;
using Empalign.Core.Statistics;

namespace Empalign.Analysis.Summaries;

/// <summary>The covariates that can have a slope among some perceivers, and who lacks each. It needs no results.</summary>
internal sealed class CovariateScreen
{
    private readonly IReadOnlyList<string> _perceivers;

    /// <param name="covariates">All that were given.</param>
    /// <param name="perceivers">Those who are analysed, or would be, in the order of the output.</param>
    public CovariateScreen(IReadOnlyList<Covariate> covariates, IReadOnlyList<string> perceivers)
    {
        _perceivers = perceivers;
        foreach (var covariate in covariates)
        {
            Add(covariate);
        }
    }

    public List<Covariate> Usable { get; } = [];

    public List<SummaryNotice> Notices { get; } = [];

    public IEnumerable<string> Lacking(Covariate covariate) => _perceivers.Where(perceiver => !covariate.ByPerceiver.ContainsKey(perceiver));

    private void Add(Covariate covariate)
    {
        List<string> lacking = [.. Lacking(covariate)];
        double[] values = [.. _perceivers.Where(covariate.ByPerceiver.ContainsKey).Select(perceiver => covariate.ByPerceiver[perceiver]).Order()];
        if (values.Length == 0 && lacking.Count > 0)
        {
            Notices.Add(new SummaryNotice.CovariateUnmatched(covariate.Name, lacking));
            return;
        }

        if (values.Length > 1 && values[0] == values[^1])
        {
            Notices.Add(new SummaryNotice.CovariateConstant(covariate.Name));
            return;
        }

        Usable.Add(covariate);
        if (lacking.Count > 0)
        {
            Notices.Add(new SummaryNotice.CovariateIncomplete(covariate.Name, lacking, _perceivers.Count));
        }

        foreach (var value in OutlyingValues.Among(values))
        {
            var holders = _perceivers.Where(perceiver => covariate.ByPerceiver.GetValueOrDefault(perceiver, double.NaN) == value);
            Notices.Add(new SummaryNotice.CovariateOutlier(covariate.Name, value, [.. holders]));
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

/// <summary>The rows of associations.csv: the slopes of Fisher z and of phase distance on a covariate.</summary>
internal static class CovariateSlopes
{
    public static IEnumerable<AssociationRow> Of(StimulusScores scores, Covariate covariate)
    {
        double[] values = [.. scores.Perceivers.Select(perceiver => covariate.ByPerceiver.GetValueOrDefault(perceiver, double.NaN))];
        foreach (var outcome in new[] { scores.FisherZ, scores.PhaseDistance })
        {
            foreach (var (setting, column) in outcome.Settings.Zip(outcome.Columns))
            {
                var test = SlopeTest.Of(values, column);
                yield return new AssociationRow
                {
                    Stimulus = outcome.Scope,
                    Method = setting.Method,
                    NuSeconds = setting.NuSeconds,
                    Outcome = outcome.Measure,
                    Covariate = covariate.Name,
                    Count = test.Count,
                    Slope = test.Slope,
                    Se = test.Se,
                    P = test.P,
                    CiLow = test.CiLow,
                    CiHigh = test.CiHigh,
                    Note = test.Note,
                };
            }
        }
    }
}
