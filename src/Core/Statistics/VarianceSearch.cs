using System.Runtime.CompilerServices;

namespace Empalign.Core.Statistics;

/// <summary>
/// Finds the variance ratios that minimise a <see cref="RemlCriterion"/>. With few stimuli the criterion often has several
/// minima, some at a variance of exactly 0, so a grid finds the basins and a projected Newton's method descends into each.
/// A general optimiser would spend longer on its vectors than on a criterion this cheap, and a study has thousands of fits.
/// </summary>
/// <remarks>
/// The coordinates are u = log(1 + a/a₀) and v = log(1 + b/b₀), where a₀ and b₀ are the least ratios that the data could
/// notice. The boundary is then at 0, and the criterion's features are about one unit wide whatever the rating scale.
/// </remarks>
internal sealed class VarianceSearch
{
    public const int MostIterations = 100;

    private const double GridStep = 1.25;
    private const int MostGridSteps = 48;
    private const double DifferenceStep = 1e-4;
    private const double LongestStep = 1;
    private const double LeastCurvature = 1e-6;
    private const double LeastGain = 1e-12;

    private readonly RemlCriterion _criterion;
    private readonly int _mostIterations;
    private readonly double _unitA = double.PositiveInfinity;
    private readonly double _unitB = double.PositiveInfinity;
    private readonly double _widestU;
    private readonly double _widestV;

    public VarianceSearch(RemlCriterion criterion, ReadOnlySpan<RegressionSums> stimuli, int mostIterations = MostIterations)
    {
        _criterion = criterion;
        _mostIterations = mostIterations;
        double count = 0, levels = 0, intercepts = 0, slopes = 0, leastMeanSquareX = double.PositiveInfinity;
        foreach (var sums in stimuli)
        {
            var meanSquareX = (sums.MeanX * sums.MeanX) + (sums.Sxx / sums.Count);
            _unitA = Math.Min(_unitA, 1.0 / sums.Count);
            _unitB = Math.Min(_unitB, 1 / (sums.Count * meanSquareX));
            leastMeanSquareX = Math.Min(leastMeanSquareX, meanSquareX);
            levels = Math.Max(levels, Math.Abs(sums.MeanY - stimuli[0].MeanY));
            intercepts = Math.Max(intercepts, Math.Abs(sums.Intercept - stimuli[0].Intercept));
            slopes = Math.Max(slopes, Math.Abs(sums.Slope - stimuli[0].Slope));
            count += sums.Count;
        }

        // The grid reaches to where either effect alone could explain how far apart the stimuli's lines are. Descents may go further.
        double variance = _criterion.WithinSquares / count, farthestB0 = levels + intercepts, farthestB1 = slopes + (levels / Math.Sqrt(leastMeanSquareX));
        _widestU = Math.Log(1 + (farthestB0 * farthestB0 / variance / _unitA));
        _widestV = Math.Log(1 + (farthestB1 * farthestB1 / variance / _unitB));
    }

    /// <summary>The best ratios found, and whether the descent to them was still going when it ran out of iterations.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double A, double B, bool StoppedAtLimit) Minimise()
    {
        int rows = GridCount(_widestU), columns = GridCount(_widestV);
        double stepU = _widestU / (rows - 1), stepV = _widestV / (columns - 1);
        Span<double> grid = stackalloc double[rows * columns];
        for (var j = 0; j < columns; j++)
        {
            var b = B(j * stepV);
            for (var i = 0; i < rows; i++)
            {
                grid[(i * columns) + j] = _criterion.Varying(A(i * stepU), b);
            }
        }

        var best = new Point(0, 0, grid[0]);
        Point lowestWithoutA = best, lowestWithoutB = best;
        for (var i = 0; i < rows; i++)
        {
            for (var j = 0; j < columns; j++)
            {
                var point = new Point(i * stepU, j * stepV, grid[(i * columns) + j]);
                best = IsBasin(grid, columns, i, j) ? Lower(best, Descend(point)) : best;
                lowestWithoutA = i == 0 ? Lower(lowestWithoutA, point) : lowestWithoutA;
                lowestWithoutB = j == 0 ? Lower(lowestWithoutB, point) : lowestWithoutB;
            }
        }

        // A valley that is narrow and nearly level can hide its lowest point from the grid. So try both boundaries, where such
        // a valley ends, and then both lines through the best point, between the grid's own.
        best = Improve(best, Descend(lowestWithoutA, holdU: true));
        best = Improve(best, Descend(lowestWithoutB, holdV: true));
        var onLines = best;
        for (var i = 0; i < rows; i++)
        {
            onLines = Lower(onLines, At((i + 0.5) * stepU, best.V));
        }

        for (var j = 0; j < columns; j++)
        {
            onLines = Lower(onLines, At(best.U, (j + 0.5) * stepV));
        }

        best = Improve(best, onLines);
        return (A(best.U), B(best.V), best.StoppedAtLimit);
    }

    private static int GridCount(double width) => 1 + (int)Math.Clamp(Math.Ceiling(width / GridStep), 1, MostGridSteps);

    /// <summary>Whether none of a grid point's four neighbours is lower.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsBasin(ReadOnlySpan<double> grid, int columns, int i, int j)
    {
        var at = (i * columns) + j;
        return (i == 0 || grid[at] < grid[at - columns]) && (at + columns >= grid.Length || grid[at] <= grid[at + columns])
            && (j == 0 || grid[at] < grid[at - 1]) && (j == columns - 1 || grid[at] <= grid[at + 1]);
    }

    private static Point Lower(Point best, Point other) => other.Value < best.Value - LeastGain ? other : best;

    private Point Improve(Point best, Point other) => other.Value < best.Value - LeastGain ? Descend(other) : best;

    private Point At(double u, double v) => new(u, v, _criterion.Varying(A(u), B(v)));

    private double A(double u) => _unitA * (Math.Exp(u) - 1);

    private double B(double v) => _unitB * (Math.Exp(v) - 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Point Descend(Point point, bool holdU = false, bool holdV = false)
    {
        for (var iteration = 0; iteration < _mostIterations; iteration++)
        {
            var (du, dv, gain) = NewtonStep(point, holdU, holdV);
            var next = point;
            for (var share = 1.0; share * gain > LeastGain && !(next.Value < point.Value); share /= 2)
            {
                next = At(Math.Max(0, point.U + (share * du)), Math.Max(0, point.V + (share * dv)));
            }

            if (!(next.Value < point.Value))
            {
                return point with { StoppedAtLimit = false };
            }

            point = next;
        }

        return point with { StoppedAtLimit = true };
    }

    /// <summary>A step downhill, and what it would gain if the criterion were linear.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Du, double Dv, double Gain) NewtonStep(Point point, bool holdU, bool holdV)
    {
        // The criterion is smooth a little past the boundary, so central differences serve there too.
        const double H = DifferenceStep;
        var (u, v, value) = point;
        double a = A(u), b = B(v), aUp = A(u + H), bUp = B(v + H);
        var (right, left) = holdU ? (value, value) : (_criterion.Varying(aUp, b), _criterion.Varying(A(u - H), b));
        var (up, down) = holdV ? (value, value) : (_criterion.Varying(a, bUp), _criterion.Varying(a, B(v - H)));
        double gu = (right - left) / (2 * H), gv = (up - down) / (2 * H);
        double huu = (right - value + (left - value)) / (H * H), hvv = (up - value + (down - value)) / (H * H);

        // A variance that is 0 and would rather be less stays where it is.
        holdU |= u == 0 && gu >= 0;
        holdV |= v == 0 && gv >= 0;
        var huv = holdU || holdV ? 0 : (_criterion.Varying(aUp, bUp) - right - (up - value)) / (H * H);
        (gu, gv) = (holdU ? 0 : gu, holdV ? 0 : gv);

        // Along each of the Hessian's axes, the size of the curvature gives a step that goes downhill even at a saddle.
        var (sin, cos) = huv == 0 ? (0, 1) : Math.SinCos(Math.Atan2(2 * huv, huu - hvv) / 2);
        var first = Step((cos * gu) + (sin * gv), (cos * cos * huu) + (2 * sin * cos * huv) + (sin * sin * hvv));
        var second = Step((cos * gv) - (sin * gu), (sin * sin * huu) - (2 * sin * cos * huv) + (cos * cos * hvv));
        double du = (cos * first) - (sin * second), dv = (sin * first) + (cos * second);

        // Cut short by the boundary, a joint step could go uphill. A step for each coordinate alone cannot.
        if ((u + du < 0 && gu > 0) || (v + dv < 0 && gv > 0))
        {
            (du, dv) = (Step(gu, huu), Step(gv, hvv));
        }

        return (du, dv, -((gu * du) + (gv * dv)));

        static double Step(double slope, double curvature) =>
            Math.Clamp(-slope / Math.Max(Math.Abs(curvature), LeastCurvature), -LongestStep, LongestStep);
    }

    private readonly record struct Point(double U, double V, double Value)
    {
        public bool StoppedAtLimit { get; init; }
    }
}
