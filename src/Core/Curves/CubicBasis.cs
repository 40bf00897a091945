using System.Runtime.CompilerServices;

namespace Empalign.Core.Curves;

/// <summary>Four numbers: one for each B-spline that is not zero on an interval, or a row of a band matrix from its diagonal on.</summary>
internal record struct Four(double A, double B, double C, double D)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double Dot(ReadOnlySpan<double> values, int start) =>
        (A * values[start]) + (B * values[start + 1]) + ((C * values[start + 2]) + (D * values[start + 3]));
}

/// <summary>Cubic B-splines on knots from 0 to 1. Splines i to i + 3 cover the interval from knot i to knot i + 1.</summary>
internal sealed class CubicBasis
{
    // The knots, with each end repeated twice more so that every interval has three on either side.
    private readonly double[] _knots;

    public CubicBasis(ReadOnlySpan<double> knots) => _knots = [0, 0, .. knots, 1, 1];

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
