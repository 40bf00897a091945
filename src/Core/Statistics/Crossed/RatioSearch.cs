namespace Empalign.Core.Statistics.Crossed;

/// <summary>Minimises the REML criterion over the variance ratios, none below 0: by scoring, and by Newton's method if that is slow.</summary>
internal static class RatioSearch
{
    private const int ScoringSteps = 12;
    private const int MostSteps = 100;
    private const int MostHalvings = 40;

    // The fall that a full step promises. At this size the ratios are within 10⁻⁴ standard errors of the optimum.
    private const double Tolerance = 1e-9;
    private const double RoundingShare = 1e-13;

    // Beyond this the residual variance is on its way to 0, and the criterion has no minimum.
    private const double LargestRatio = 1e8;

    // Only a small study's criterion is apt to have several minima.
    private const int MostRowsForRestarts = 2000;

    /// <summary>Null if the search does not converge.</summary>
    public static CriterionPoint? Minimise(CrossedCriterion criterion, CancellationToken cancellation)
    {
        double[] starts = criterion.Design.RowCount <= MostRowsForRestarts ? [0.2, 5, 0] : [0.2];
        return starts.Select(start => From(start, criterion, cancellation)).OfType<CriterionPoint>().MinBy(point => point.Value);
    }

    private static CriterionPoint? From(double start, CrossedCriterion criterion, CancellationToken cancellation)
    {
        var point = criterion.At([.. criterion.Design.Terms.Select(_ => start)], withInformation: true);
        for (var steps = 1; steps <= MostSteps && point is not null && point.Ratios.All(ratio => ratio < LargestRatio); steps++)
        {
            cancellation.ThrowIfCancellationRequested();
            var free = Free(point);
            var curvature = point.Information is null ? Curvature.Observed(criterion, point, free) : Curvature.Estimated(point, free);
            if (curvature?.Step() is not { } step)
            {
                return null;
            }

            if (-Dense.Dot(point.Gradient, step) < Tolerance)
            {
                return point;
            }

            point = Descend(criterion, point, step, withInformation: steps < ScoringSteps);
        }

        return null;
    }

    private static int[] Free(CriterionPoint point) => [.. Enumerable.Range(0, point.Ratios.Length).Where(k => point.Ratios[k] > 0 || point.Gradient[k] < 0)];

    private static CriterionPoint? Descend(CrossedCriterion criterion, CriterionPoint from, double[] step, bool withInformation)
    {
        var slope = Dense.Dot(from.Gradient, step);
        var rounding = RoundingShare * (Math.Abs(from.Value) + (criterion.Design.RowCount * (10 + from.Ratios.Max())));
        for (var halvings = 0; halvings < MostHalvings; halvings++)
        {
            var share = Math.ScaleB(1, -halvings);
            var to = criterion.At([.. from.Ratios.Zip(step, (ratio, change) => Math.Max(0, ratio + (share * change)))], withInformation);
            if (to?.Value <= from.Value + (1e-4 * share * slope) + rounding)
            {
                return to;
            }
        }

        return null;
    }
}
