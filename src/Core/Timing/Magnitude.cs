using System.Runtime.CompilerServices;
using Empalign.Core.Curves;

namespace Empalign.Core.Timing;

/// <summary>A positive number as <paramref name="Factor"/> × 2^<paramref name="Exponent"/>. Hours of ratings have a likelihood beyond any double.</summary>
internal readonly record struct Magnitude(double Factor, int Exponent)
{
    private const double Largest = 1e100;
    private const double Ln2 = 0.6931471805599453;

    public static Magnitude One { get; } = new(1, 0);

    public double Log => PortableMath.Log(Factor) + (Exponent * Ln2);

    /// <summary>The power of 2 at or below it.</summary>
    public int Order => Exponent + Math.ILogB(Factor);

    public static Magnitude Exp(double log)
    {
        var exponent = (int)Math.Floor(log / Ln2);
        return new Magnitude(PortableMath.Exp(log - (exponent * Ln2)), exponent);
    }

    public static Magnitude operator *(Magnitude a, Magnitude b) => (a with { Exponent = a.Exponent + b.Exponent }) * b.Factor;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Magnitude operator *(Magnitude magnitude, double factor)
    {
        var product = magnitude with { Factor = magnitude.Factor * factor };
        return product.Factor is < Largest and > 1 / Largest ? product : new Magnitude(product.Over(product.Order), product.Order);
    }

    public static Magnitude operator +(Magnitude a, Magnitude b)
    {
        var order = Math.Max(a.Order, b.Order);
        return new Magnitude(a.Over(order) + b.Over(order), order);
    }

    /// <summary>Its ratio to 2^<paramref name="order"/>.</summary>
    public double Over(int order) => Math.ScaleB(Factor, Exponent - order);
}
