using MathNet.Numerics.LinearAlgebra;

namespace Empalign.Core.Statistics.Crossed;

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

    /// <summary>The same second derivatives, to step from a point nearby that has the same free ratios.</summary>
    public Hessian? Near(CriterionPoint point) =>
        point.Free.SequenceEqual(_free) ? new(point, _free, (i, j) => _matrix[i, j] / (Unit(i) * Unit(j))) : null;

    public static Hessian Estimated(CriterionPoint point, int[] free) => new(point, free, (i, j) => point.Information![free[i], free[j]]);

    /// <summary>From differences of the exact gradient. Null if that cannot be computed.</summary>
    public static Hessian? Observed(CrossedCriterion criterion, CriterionPoint point, int[] free) => FromDifferences(
        point,
        free,
        k => DifferenceShare * point.Units[k] * Math.Sqrt(criterion.Design.Terms[k].Groups.Count),
        ratios => criterion.At(ratios, withInformation: false));

    /// <summary>From the gradient at a small step along each free ratio. Null if one of those cannot be computed.</summary>
    public static Hessian? FromDifferences(CriterionPoint point, int[] free, Func<int, double> stepOf, Func<double[], CriterionPoint?> pointAt)
    {
        var neighbours = new CriterionPoint[free.Length];
        foreach (var (i, k) in free.Index())
        {
            double[] ratios = [.. point.Ratios];
            ratios[k] += stepOf(k);
            if (pointAt(ratios) is not { } neighbour)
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
