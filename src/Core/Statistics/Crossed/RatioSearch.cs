using MathNet.Numerics.LinearAlgebra;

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
            var hessian = isScoring ? Hessian.Estimated(point, Free(point)) : Hessian.Observed(criterion, point, Free(point));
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

/// <summary>The criterion's second derivatives in some of the ratios, each in its own unit, made positive definite.</summary>
internal sealed class Hessian
{
    private const double DifferenceShare = 1e-6;
    private const double LeastEigenvalue = 1e-6;
    private const double FlatEigenvalue = 2e-5;
    private const int MostSweeps = 2000;

    private readonly CriterionPoint _point;
    private readonly int[] _free;
    private readonly double[,] _matrix = { };
    private readonly double[,] _inverse = { };

    private Hessian(CriterionPoint point, int[] free, Func<int, int, double> secondDerivative)
    {
        (_point, _free) = (point, free);
        if (free.Length == 0)
        {
            return;
        }

        double Scaled(int i, int j) => (secondDerivative(i, j) + secondDerivative(j, i)) / 2 * (Unit(i) * Unit(j));
        var eigen = Matrix<double>.Build.Dense(free.Length, free.Length, Scaled).Evd(Symmetricity.Symmetric);
        IsFlat = eigen.EigenValues.Any(value => value.Real < FlatEigenvalue);
        double[] sizes = [.. eigen.EigenValues.Select(value => Math.Max(Math.Abs(value.Real), LeastEigenvalue))];
        double[,] Rebuilt(Func<double, double, double> weigh) => Matrix<double>.Build
            .Dense(free.Length, free.Length, (i, j) => sizes.Select((size, e) => weigh(eigen.EigenVectors[i, e] * eigen.EigenVectors[j, e], size)).Sum())
            .ToArray();
        _matrix = Rebuilt((product, size) => product * size);
        _inverse = Rebuilt((product, size) => product / size);
    }

    /// <summary>Whether the criterion fails to rise in some direction, so that the data cannot tell some variances apart.</summary>
    public bool IsFlat { get; }

    /// <summary>For each free ratio, the point a small step along it. Empty for an estimated Hessian.</summary>
    private CriterionPoint[] Neighbours { get; init; } = [];

    public static Hessian Estimated(CriterionPoint point, int[] free) => new(point, free, (i, j) => point.Information![free[i], free[j]]);

    /// <summary>From differences of the exact gradient. Null if that cannot be computed.</summary>
    public static Hessian? Observed(CrossedCriterion criterion, CriterionPoint point, int[] free)
    {
        var neighbours = new CriterionPoint[free.Length];
        foreach (var (i, k) in free.Index())
        {
            double[] ratios = [.. point.Ratios];
            ratios[k] += DifferenceShare * point.Units[k] * Math.Sqrt(criterion.Design.Terms[k].Groups.Count);
            if (criterion.At(ratios, withInformation: false) is not { } neighbour)
            {
                return null;
            }

            neighbours[i] = neighbour;
        }

        double Second(int i, int j) => (neighbours[i].Gradient[free[j]] - point.Gradient[free[j]]) / (neighbours[i].Ratios[free[i]] - point.Ratios[free[i]]);
        return new Hessian(point, free, Second) { Neighbours = neighbours };
    }

    /// <summary>The change in each ratio that minimises the quadratic model and leaves none below 0, by coordinate descent.</summary>
    public double[] Step()
    {
        var scaled = new double[_free.Length];
        var hasSettled = false;
        for (var sweep = 0; sweep < MostSweeps && !hasSettled; sweep++)
        {
            hasSettled = true;
            for (var i = 0; i < scaled.Length; i++)
            {
                var slope = _point.Gradient[_free[i]] * Unit(i);
                for (var j = 0; j < scaled.Length; j++)
                {
                    slope += _matrix[i, j] * scaled[j];
                }

                var next = Math.Max(scaled[i] - (slope / _matrix[i, i]), ToZero(i));
                hasSettled &= Math.Abs(next - scaled[i]) <= 1e-9 * Math.Abs(next);
                scaled[i] = next;
            }
        }

        var step = new double[_point.Ratios.Length];
        foreach (var (i, k) in _free.Index())
        {
            step[k] = scaled[i] == ToZero(i) ? -_point.Ratios[k] : scaled[i] * Unit(i);
        }

        return step;
    }

    /// <summary>d'H⁻¹d, where d is the gradient of the log of a positive quantity: half the variance that the ratios' uncertainty gives that log.</summary>
    public double Uncertainty(Func<CriterionPoint, double> quantity)
    {
        var here = quantity(_point);
        double Slope(CriterionPoint there, int i) => ((quantity(there) / here) - 1) / (there.Ratios[_free[i]] - _point.Ratios[_free[i]]) * Unit(i);

        double[] slopes = [.. Neighbours.Select(Slope)];
        return slopes.Select((left, i) => slopes.Select((right, j) => left * _inverse[i, j] * right).Sum()).Sum();
    }

    private double Unit(int i) => _point.Units[_free[i]];

    private double ToZero(int i) => -_point.Ratios[_free[i]] / Unit(i);
}
