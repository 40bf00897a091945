namespace Empalign.Core;

/// <summary>
/// Functions built from + − × ÷ and √ alone, which round alike everywhere. <see cref="Math"/> calls the system's C library,
/// whose last bit varies, and a run's results must not depend on which machine took which batch.
/// </summary>
internal static class PortableMath
{
    public const double Ln2 = 0.6931471805599453;
    public const double Ln10 = 2.302585092994046;

    /// <summary>2 to the power <paramref name="x"/>, to a few units in the last place.</summary>
    public static double Exp2(double x)
    {
        var whole = Math.Round(x);
        double rest = (x - whole) * Ln2, sum = 1;
        for (var term = 14; term >= 1; term--)
        {
            sum = 1 + (sum * (rest / term));
        }

        return Math.ScaleB(sum, (int)whole);
    }

    /// <summary>e to the power <paramref name="x"/>, which is at most about 700.</summary>
    public static double Exp(double x) => x < -700 ? 0 : Exp2(x / Ln2);

    /// <summary>The natural logarithm of a positive number, to a few units in the last place.</summary>
    public static double Log(double x)
    {
        // With m between √½ and √2, log m = 2·atanh z for a z so small that its series converges fast.
        var exponent = Math.ILogB(x * 1.4142135623730951);
        var mantissa = Math.ScaleB(x, -exponent);
        var z = (mantissa - 1) / (mantissa + 1);
        double sum = 0;
        for (var odd = 21; odd >= 1; odd -= 2)
        {
            sum = (1.0 / odd) + (sum * (z * z));
        }

        return (exponent * Ln2) + (2 * z * sum);
    }

    /// <summary>acos(1 − <paramref name="shortfall"/>) for a shortfall from 0 to 1, at full precision near 0.</summary>
    public static double AcosOfOneMinus(double shortfall)
    {
        // The tangent of half the angle, then of a quarter and an eighth, where the series of atan converges fast.
        var tangent = Math.Sqrt(shortfall / (2 - shortfall));
        tangent /= 1 + Math.Sqrt(1 + (tangent * tangent));
        tangent /= 1 + Math.Sqrt(1 + (tangent * tangent));
        double sum = 0;
        for (var odd = 25; odd >= 1; odd -= 2)
        {
            sum = (1.0 / odd) - (sum * (tangent * tangent));
        }

        return 8 * tangent * sum;
    }
}
