using System.Numerics;
using System.Runtime.CompilerServices;

namespace Empalign.Core.Alignment;

/// <summary>The dynamic programme that finds the path of greatest gain within a band.</summary>
internal sealed class PathSearch
{
    private const int Margin = 16;

    private readonly double[] _taps = new double[Step.All.Length * Step.Reach];
    private double[] _table = [], _perceiver = [];
    private byte[] _path = [];

    public static long Bytes(int count, int band) => (long)count * ((2L * band) + (2 * Margin) + 3) * sizeof(double);

    /// <summary>The path as indices into <see cref="Step.All"/>, valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<byte> Find(ReadOnlySpan<double> qx, ReadOnlySpan<double> qy, int band, double kappa)
    {
        int n = qx.Length, stride = (2 * band) + 1 + (2 * Margin);
        Workspace.Reserve(ref _table, (long)n * stride);
        Workspace.Reserve(ref _perceiver, n + (2 * Margin));
        Workspace.Reserve(ref _path, n);
        qy.CopyTo(_perceiver.AsSpan(Margin));
        _table.AsSpan(0, n * stride).Fill(double.NegativeInfinity);
        int At(int k, int l) => (k * stride) + Margin + band + l - k;
        _table[At(0, 0)] = 0;
        for (var k = 1; k < n; k++)
        {
            FillTaps(qx, k);
            var last = Math.Min(n - 1, k + band);
            for (var l = Math.Max(1, k - band); l <= last; l += Vector<double>.Count)
            {
                var best = new Vector<double>(double.NegativeInfinity);
                for (var s = 0; s < Step.All.Length && Step.All[s].A <= k; s++)
                {
                    var step = Step.All[s];
                    var sum = new Vector<double>(_table, At(k - step.A, l - step.B)) - new Vector<double>(kappa * step.Bend);
                    for (var j = 0; j < step.B; j++)
                    {
                        sum = Vector.FusedMultiplyAdd(new Vector<double>(_taps[(s * Step.Reach) + j]), new Vector<double>(_perceiver, Margin + l - step.B + j), sum);
                    }

                    best = Vector.MaxNative(best, sum);
                }

                best.CopyTo(_table, At(k, l));
            }

            _table.AsSpan(At(k, last + 1), Vector<double>.Count).Fill(double.NegativeInfinity);
        }

        var start = n;
        for (int k = n - 1, l = n - 1; k > 0;)
        {
            FillTaps(qx, k);
            for (var s = 0; ; s++)
            {
                var step = Step.All[s];
                var sum = _table[At(k - step.A, l - step.B)] - (kappa * step.Bend);
                for (var j = 0; j < step.B; j++)
                {
                    sum = Math.FusedMultiplyAdd(_taps[(s * Step.Reach) + j], _perceiver[Margin + l - step.B + j], sum);
                }

                if (sum == _table[At(k, l)])
                {
                    (_path[--start], k, l) = ((byte)s, k - step.A, l - step.B);
                    break;
                }
            }
        }

        return _path.AsSpan(start, n - start);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillTaps(ReadOnlySpan<double> qx, int k)
    {
        Array.Clear(_taps);
        for (var s = 0; s < Step.All.Length && Step.All[s].A <= k; s++)
        {
            var step = Step.All[s];
            foreach (var piece in step.Pieces)
            {
                _taps[(s * Step.Reach) + piece.J] += step.RootSlope * piece.Length * qx[k - step.A + piece.I];
            }
        }
    }
}
