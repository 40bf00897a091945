using System.Runtime.CompilerServices;

namespace Empalign.Core.Curves;

/// <summary>The square-root velocity function q = f′/√|f′| of a curve at equally spaced times, with time scaled to [0, 1].</summary>
public static class Srvf
{
    // 2⁻⁵², which keeps a flat stretch from giving 0/0.
    private const double Epsilon = 2.220446049250313e-16;

    /// <summary>The SRVF at each point, with f′ by central differences, one-sided at the ends.</summary>
    /// <exception cref="ArgumentException">There are fewer than two points, or one is not finite.</exception>
    public static double[] Of(ReadOnlySpan<double> curve)
    {
        CurveChecks.ThrowIfNotCurve(curve, nameof(curve));
        var srvf = new double[curve.Length];
        Fill(curve, srvf);
        return srvf;
    }

    /// <summary>
    /// The curve that starts at <paramref name="startValue"/> and has this SRVF: the integral of q|q| by the trapezoid rule.
    /// It undoes <see cref="Of"/> but for a slight smoothing, which shrinks with the square of the step.
    /// </summary>
    /// <exception cref="ArgumentException">There are fewer than two points, or a number is not finite.</exception>
    public static double[] ToCurve(ReadOnlySpan<double> srvf, double startValue)
    {
        CurveChecks.ThrowIfNotCurve(srvf, nameof(srvf));
        if (!double.IsFinite(startValue))
        {
            throw new ArgumentOutOfRangeException(nameof(startValue), startValue, "The start value must be finite.");
        }

        var curve = new double[srvf.Length];
        curve[0] = startValue;
        for (var i = 1; i < curve.Length; i++)
        {
            curve[i] = curve[i - 1] + (((srvf[i - 1] * Math.Abs(srvf[i - 1])) + (srvf[i] * Math.Abs(srvf[i]))) / (2.0 * (curve.Length - 1)));
        }

        return curve;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal static void Fill(ReadOnlySpan<double> curve, Span<double> srvf)
    {
        var cells = curve.Length - 1;
        srvf[0] = OfSlope((curve[1] - curve[0]) * cells);
        for (var i = 1; i < cells; i++)
        {
            srvf[i] = OfSlope((curve[i + 1] - curve[i - 1]) * (0.5 * cells));
        }

        srvf[cells] = OfSlope((curve[cells] - curve[cells - 1]) * cells);
    }

    private static double OfSlope(double slope) => slope / Math.Sqrt(Math.Abs(slope) + Epsilon);
}
