namespace Empalign.Core.Statistics.Crossed;

/// <summary>Minimises the REML criterion over the variance ratios, none below 0: by scoring, and by Newton's method if that is slow.</summary>
internal static class RatioSearch
{
    private const int ScoringSteps = 12;
    private const int MostSteps = 100;
    private const int MostHalvings = 40;

    // The fall that a full step promises. At this size the ratios are within 10⁻⁴ standard errors of the optimum.
    private const double Tolerance = 1e-9;

    // Nearer than this to the optimum, the information hardly changes, and is not computed again.
    private const double NearFall = 0.1;

    // A search that comes this near to a minimum that is known would end there.
    private const double NearUnits = 0.2;
    private const double RoundingShare = 1e-13;

    // Beyond this the residual variance is on its way to 0, and the criterion has no minimum.
    private const double LargestRatio = 1e8;

    // Only a small study's criterion is apt to have several minima.
    private const int MostRowsForRestarts = 2000;

    /// <summary>Null if the search does not converge.</summary>
    public static CriterionPoint? Minimise(CrossedCriterion criterion, CancellationToken cancellation)
    {
        double[] starts = criterion.Design.RowCount <= MostRowsForRestarts ? [0.2, 5, 0] : [0.2];
        CriterionPoint? best = null;
        foreach (var start in starts)
        {
            var found = From(start, criterion, best, cancellation);
            best = best is null || found?.Value < best.Value ? found : best;
        }

        return best;
    }

    private static CriterionPoint? From(double start, CrossedCriterion criterion, CriterionPoint? known, CancellationToken cancellation)
    {
        var point = criterion.At([.. criterion.Design.Terms.Select(_ => start)], withInformation: true);
        for (var steps = 1; steps <= MostSteps && point is not null && point.Ratios.All(ratio => ratio < LargestRatio); steps++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (known is not null && IsNear(known, point))
            {
                return known;
            }

            var isScoring = steps <= ScoringSteps;
            var hessian = isScoring ? Hessian.Estimated(point, point.Free) : Hessian.Observed(criterion, point, point.Free);
            if (hessian?.Step() is not { } step)
            {
                return null;
            }

            var fall = -Dense.Dot(point.Gradient, step);
            if (fall < Tolerance)
            {
                return point;
            }

            var next = Descend(criterion, point, step, withInformation: isScoring && fall > NearFall);
            point = next is null ? null : next with { Information = next.Information ?? point.Information };
        }

        return null;
    }

    private static bool IsNear(CriterionPoint known, CriterionPoint point) =>
        point.Value >= known.Value
        && point.Ratios.Select((ratio, k) => Math.Abs(ratio - known.Ratios[k]) / known.Units[k]).All(distance => distance < NearUnits);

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
