using System.Runtime.CompilerServices;
using Empalign.Core.Curves;

namespace Empalign.Core.Alignment;

/// <summary>The SRVFs of the two curves being aligned, in buffers that are reused.</summary>
internal sealed class CurvePair
{
    public const int BytesPerPoint = 4 * sizeof(double);

    private double[] _buffer = [];

    public int Count { get; private set; }

    public Span<double> Target => _buffer.AsSpan(0, Count);

    public Span<double> Perceiver => _buffer.AsSpan(Count, Count);

    /// <summary><see cref="Target"/> scaled to mean square 1, or all zero if it is flat.</summary>
    public Span<double> UnitTarget => _buffer.AsSpan(2 * Count, Count);

    /// <summary><see cref="Perceiver"/> scaled likewise.</summary>
    public Span<double> UnitPerceiver => _buffer.AsSpan(3 * Count, Count);

    public void Load(ReadOnlySpan<double> target, ReadOnlySpan<double> perceiver)
    {
        Count = target.Length;
        Workspace.Reserve(ref _buffer, 4L * Count);
        Srvf.Fill(target, Target);
        Srvf.Fill(perceiver, Perceiver);
        Scale(Target, UnitTarget);
        Scale(Perceiver, UnitPerceiver);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Scale(ReadOnlySpan<double> srvf, Span<double> unit)
    {
        double squares = 0;
        foreach (var q in srvf)
        {
            squares += q * q;
        }

        if (!double.IsFinite(squares))
        {
            throw new ArgumentException("A curve's values are not finite, or are so large that its slope overflows.");
        }

        var scale = squares > 0 ? Math.Sqrt(srvf.Length) / Math.Sqrt(squares) : 0;
        for (var i = 0; i < srvf.Length; i++)
        {
            unit[i] = srvf[i] * scale;
        }
    }
}
