using System.Runtime.CompilerServices;

namespace Empalign.Core.Alignment;

/// <summary>How late a perceiver is at each of the target's times, as γ: the perceiver's place on the grid for each of the target's.</summary>
internal abstract class LagCurve
{
    /// <summary>Replaces each of <paramref name="positions"/> with the curve's value there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Interpolate(ReadOnlySpan<double> curve, Span<double> positions)
    {
        foreach (ref var value in positions)
        {
            var cell = double.ConvertToIntegerNative<int>(value);
            var share = value - cell;
            value = share == 0 ? curve[cell] : curve[cell] + (share * (curve[cell + 1] - curve[cell]));
        }
    }

    /// <summary>Fills <paramref name="gamma"/> with γ at each grid point, in cells. It stays within the grid.</summary>
    public abstract void Positions(Span<double> gamma);

    /// <summary>Fills <paramref name="lagCells"/> with the lag at each grid point. Positive means that the perceiver is late.</summary>
    public virtual void Lags(Span<double> lagCells)
    {
        Positions(lagCells);
        for (var k = 0; k < lagCells.Length; k++)
        {
            lagCells[k] -= k;
        }
    }

    /// <summary>Fills <paramref name="warped"/> with <paramref name="curve"/>∘γ, by linear interpolation.</summary>
    public void Apply(ReadOnlySpan<double> curve, Span<double> warped)
    {
        Positions(warped);
        Interpolate(curve, warped);
    }
}
