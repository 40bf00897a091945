using System.Runtime.CompilerServices;

namespace Empalign.Core.Curves;

/// <summary>The banded equations (BᵀWB + λΩ)c = BᵀWy of one smoothing spline, set up once and solved for each spar that is tried.</summary>
internal sealed class SplineSystem
{
    // R integrates the squared slope of B″ with this in place of 1/3.
    private const double Third = 0.333;

    // R takes the last sample's leverage this far inside the last interval. As λ → 0 that small error outweighs
    // the true n − df and pulls the score down, so it decides whether the search ends by interpolating.
    private const double LastLeveragePosition = 1 - 1e-11;

    // Values of n − df: below the first it needs care, and below the second the fit has stopped changing.
    private const double NearInterpolation = 0.1, Interpolation = 1e-7;

    // Summing leverages takes time m × K, so it is kept to short curves, the only ones with as many knots as times under R's rule.
    private const int MostLeverages = 64;

    private readonly MergedSamples _samples;
    private readonly int[] _intervals;
    private readonly Four[] _design, _gram, _penalty, _factor;
    private readonly Four _lastLeverageRow;
    private readonly double[] _moments;
    private readonly double _ratio, _sampleCount;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SplineSystem(MergedSamples samples, CubicBasis basis)
    {
        _samples = samples;
        (_intervals, _design) = (new int[samples.Count], new Four[samples.Count]);
        (_gram, _penalty, _factor) = (new Four[basis.Count], new Four[basis.Count], new Four[basis.Count]);
        (_moments, Coefficients) = (new double[basis.Count], new double[basis.Count]);

        for (int i = 0, interval = 0; i < samples.Count; i++)
        {
            var x = (samples.TimesSeconds[i] - samples.TimesSeconds[0]) / samples.DurationSeconds;
            _intervals[i] = interval = basis.Advance(interval, x);
            var row = _design[i] = basis.Values(interval, x);
            AddProduct(_gram.AsSpan(interval), samples.Counts[i], row, row);
            var weighted = samples.Counts[i] * (samples.Means[i] - Level);
            _moments[interval] += weighted * row.A;
            _moments[interval + 1] += weighted * row.B;
            _moments[interval + 2] += weighted * row.C;
            _moments[interval + 3] += weighted * row.D;
            _sampleCount += samples.Counts[i];
        }

        _lastLeverageRow = basis.Values(basis.Intervals - 1, LastLeveragePosition);
        for (var interval = 0; interval < basis.Intervals; interval++)
        {
            var (start, end) = basis.Curvatures(interval);
            var change = new Four(end.A - start.A, end.B - start.B, end.C - start.C, end.D - start.D);
            var length = basis.Knot(interval + 1) - basis.Knot(interval);
            var rows = _penalty.AsSpan(interval);
            AddProduct(rows, length, start, start);
            AddProduct(rows, length / 2, start, change);
            AddProduct(rows, length / 2, change, start);
            AddProduct(rows, length * Third, change, change);
        }

        double gramTrace = 0, penaltyTrace = 0;
        for (var i = 2; i < basis.Count - 3; i++)
        {
            gramTrace += _gram[i].A;
            penaltyTrace += _penalty[i].A;
        }

        _ratio = gramTrace / penaltyTrace;
    }

    /// <summary>Taken off every value before the fit, which keeps a flat curve exactly flat and a large offset harmless.</summary>
    public double Level => _samples.Means[0];

    /// <summary>The B-spline coefficients of the latest solution, less <see cref="Level"/>.</summary>
    public double[] Coefficients { get; }

    /// <summary>The trace of the latest solution's smoother matrix.</summary>
    public double DegreesOfFreedom { get; private set; }

    /// <summary>Whether the latest <see cref="Solve"/> found a solution.</summary>
    public bool Solved { get; private set; }

    /// <summary>Whether the latest solution passes through the samples, so that less smoothing would only add rounding noise.</summary>
    public bool Interpolates => Solved && _sampleCount - DegreesOfFreedom < Interpolation;

    /// <summary>Solves at <paramref name="spar"/> and returns the GCV score, or infinity where rounding makes the equations singular.</summary>
    public double Solve(double spar)
    {
        Solved = Factor(_ratio * PortableMath.Exp2(8 * ((3 * spar) - 1)));
        if (!Solved)
        {
            return double.PositiveInfinity;
        }

        SubstituteBack();
        if (_sampleCount - DegreesOfFreedom < NearInterpolation && _samples.Count <= MostLeverages)
        {
            DegreesOfFreedom = SumOfLeverages();
        }

        // The true df lies from 2 to m. Knots very close together can turn it into noise, and the search would seize on the false low score.
        Solved = DegreesOfFreedom > 1.9 && DegreesOfFreedom < _samples.Count + 0.1;
        var freeShare = 1 - (DegreesOfFreedom / _sampleCount);
        var score = ResidualSquares() / _sampleCount / (freeShare * freeShare);
        return Solved && double.IsFinite(score) ? score : double.PositiveInfinity;
    }

    /// <summary>Adds the upper triangle of weight·uvᵀ to four rows of a band matrix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddProduct(Span<Four> rows, double weight, in Four u, in Four v)
    {
        double a = weight * u.A, b = weight * u.B, c = weight * u.C, d = weight * u.D;
        rows[3].A += d * v.D;
        rows[2].A += c * v.C;
        rows[2].B += c * v.D;
        rows[1].A += b * v.B;
        rows[1].B += b * v.C;
        rows[1].C += b * v.D;
        rows[0].A += a * v.A;
        rows[0].B += a * v.B;
        rows[0].C += a * v.C;
        rows[0].D += a * v.D;
    }

    /// <summary>Factors the matrix as UᵀDU, keeping 1/D on U's unit diagonal, and substitutes forward in the same pass.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Factor(double lambda)
    {
        // What the rows above take off the next three rows (m) and their right-hand sides (z).
        double m00 = 0, m01 = 0, m02 = 0, m11 = 0, m12 = 0, m22 = 0, z0 = 0, z1 = 0, z2 = 0;
        for (var i = 0; i < _factor.Length; i++)
        {
            ref readonly Four gram = ref _gram[i], penalty = ref _penalty[i];
            var pivot = gram.A + (lambda * penalty.A) - m00;
            if (!(pivot > 0))
            {
                return false;
            }

            double b = gram.B + (lambda * penalty.B) - m01, c = gram.C + (lambda * penalty.C) - m02, d = gram.D + (lambda * penalty.D);
            double inverse = 1 / pivot, u1 = b * inverse, u2 = c * inverse, u3 = d * inverse, z = _moments[i] - z0;
            _factor[i] = new Four(inverse, u1, u2, u3);
            Coefficients[i] = z * inverse;
            (m00, m01, m02) = (m11 + (u1 * b), m12 + (u1 * c), u1 * d);
            (m11, m12, m22) = (m22 + (u2 * c), u2 * d, u3 * d);
            (z0, z1, z2) = (z1 + (u1 * z), z2 + (u2 * z), u3 * z);
        }

        return true;
    }

    /// <summary>Finishes the coefficients. The same pass finds the band of the inverse S, which is all that df = tr(S·BᵀWB) needs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SubstituteBack()
    {
        // The coefficients (c) and the block of S (s) for the three rows below.
        double c1 = 0, c2 = 0, c3 = 0, s11 = 0, s12 = 0, s13 = 0, s22 = 0, s23 = 0, s33 = 0, trace = 0;
        for (var i = _factor.Length - 1; i >= 0; i--)
        {
            ref readonly Four u = ref _factor[i], gram = ref _gram[i];
            (c1, c2, c3) = (Coefficients[i] - (u.D * c3) - (u.C * c2) - (u.B * c1), c1, c2);
            Coefficients[i] = c1;

            var s01 = -((u.D * s13) + (u.C * s12) + (u.B * s11));
            var s02 = -((u.D * s23) + (u.C * s22) + (u.B * s12));
            var s03 = -((u.D * s33) + (u.C * s23) + (u.B * s13));
            var s00 = u.A - (u.D * s03) - (u.C * s02) - (u.B * s01);
            trace += (s00 * gram.A) + (2 * ((s01 * gram.B) + (s02 * gram.C) + (s03 * gram.D)));
            (s11, s12, s13, s22, s23, s33) = (s00, s01, s02, s11, s12, s22);
        }

        DegreesOfFreedom = trace;
    }

    /// <summary>df again, as Σ w·‖D^(−1/2)·U⁻ᵀb‖². Near interpolation the trace cancels to noise, and this sum does not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double SumOfLeverages()
    {
        double sum = 0;
        for (var i = 0; i < _design.Length; i++)
        {
            var (z0, z1, z2, z3) = i == _design.Length - 1 ? _lastLeverageRow : _design[i];
            double leverage = 0;
            foreach (ref readonly var u in _factor.AsSpan(_intervals[i]))
            {
                leverage += z0 * z0 * u.A;
                (z0, z1, z2, z3) = (z1 - (u.B * z0), z2 - (u.C * z0), z3 - (u.D * z0), 0);
            }

            sum += _samples.Counts[i] * leverage;
        }

        return sum;
    }

    /// <summary>The sum of squares of the samples about the latest solution.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double ResidualSquares()
    {
        double[] means = _samples.Means, counts = _samples.Counts, coefficients = Coefficients;
        double sum = _samples.WithinSquares, level = Level;
        for (var i = 0; i < means.Length; i++)
        {
            var residual = means[i] - level - _design[i].Dot(coefficients, _intervals[i]);
            sum += counts[i] * residual * residual;
        }

        return sum;
    }
}

/// <summary>Four numbers: one for each B-spline that is not zero on an interval, or a row of a band matrix from its diagonal on.</summary>
internal record struct Four(double A, double B, double C, double D)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double Dot(ReadOnlySpan<double> values, int start) =>
        (A * values[start]) + (B * values[start + 1]) + ((C * values[start + 2]) + (D * values[start + 3]));
}

/// <summary>Cubic B-splines on knots from 0 to 1. Splines i to i + 3 cover the interval from knot i to knot i + 1.</summary>
internal sealed class CubicBasis(double[] knots)
{
    // The knots, with each end repeated twice more so that every interval has three on either side.
    private readonly double[] _knots = [0, 0, .. knots, 1, 1];

    public int Intervals => _knots.Length - 5;

    public int Count => Intervals + 3;

    public double Knot(int index) => _knots[index + 2];

    /// <summary>The interval that holds <paramref name="x"/>.</summary>
    public int Find(double x)
    {
        var index = _knots.AsSpan(2, Intervals).BinarySearch(x);
        return index >= 0 ? index : ~index - 1;
    }

    /// <summary>As <see cref="Find"/>, for an <paramref name="x"/> in or soon after <paramref name="interval"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Advance(int interval, double x)
    {
        while (interval + 1 < Intervals && Knot(interval + 1) <= x)
        {
            interval++;
        }

        return interval;
    }

    /// <summary>The splines' values, by the Cox–de Boor recurrence from degree 1 to 3.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Four Values(int interval, double x)
    {
        var t = _knots.AsSpan(interval, 6);
        var linear = 1 / (t[3] - t[2]);
        double left = (t[3] - x) * linear / (t[3] - t[1]), right = (x - t[2]) * linear / (t[4] - t[2]);
        var first = (t[3] - x) * left / (t[3] - t[0]);
        var second = (((x - t[1]) * left) + ((t[4] - x) * right)) / (t[4] - t[1]);
        var third = (x - t[2]) * right / (t[5] - t[2]);
        return new Four(
            (t[3] - x) * first,
            ((x - t[0]) * first) + ((t[4] - x) * second),
            ((x - t[1]) * second) + ((t[5] - x) * third),
            (x - t[2]) * third);
    }

    /// <summary>The splines' second derivatives at the two ends of an interval. They are linear in between.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (Four Start, Four End) Curvatures(int interval)
    {
        var t = _knots.AsSpan(interval, 6);
        double start = 6 / (t[3] - t[1]), end = 6 / (t[4] - t[2]);
        double first = 1 / (t[3] - t[0]), second = 1 / (t[4] - t[1]), third = 1 / (t[5] - t[2]);
        return (
            new Four(start * first, -start * (first + second), start * second, 0),
            new Four(0, end * second, -end * (second + third), end * third));
    }
}
