using System.Runtime.CompilerServices;

namespace Empalign.Core.Timing;

/// <summary>A positive number as <paramref name="Factor"/> × 2^<paramref name="Exponent"/>. Hours of ratings have a likelihood beyond any double.</summary>
internal readonly record struct ExtendedDouble(double Factor, int Exponent)
{
    private const double Largest = 1e100;

    public static ExtendedDouble One { get; } = new(1, 0);

    public double Log => PortableMath.Log(Factor) + (Exponent * PortableMath.Ln2);

    /// <summary>The power of 2 at or below it.</summary>
    public int Order => Exponent + Math.ILogB(Factor);

    public static ExtendedDouble Exp(double log)
    {
        var exponent = (int)Math.Floor(log / PortableMath.Ln2);
        return new ExtendedDouble(PortableMath.Exp(log - (exponent * PortableMath.Ln2)), exponent);
    }

    public static ExtendedDouble operator *(ExtendedDouble a, ExtendedDouble b) => (a with { Exponent = a.Exponent + b.Exponent }) * b.Factor;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ExtendedDouble operator *(ExtendedDouble number, double factor)
    {
        var product = number with { Factor = number.Factor * factor };
        return product.Factor is < Largest and > 1 / Largest ? product : new ExtendedDouble(product.Over(product.Order), product.Order);
    }

    public static ExtendedDouble operator +(ExtendedDouble a, ExtendedDouble b)
    {
        var order = Math.Max(a.Order, b.Order);
        return new ExtendedDouble(a.Over(order) + b.Over(order), order);
    }

    /// <summary>Its ratio to 2^<paramref name="order"/>.</summary>
    public double Over(int order) => Math.ScaleB(Factor, Exponent - order);
}
