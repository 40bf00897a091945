using System.Numerics;
using System.Runtime.CompilerServices;
using Empalign.Core.Alignment;
using Empalign.Core.Curves;

namespace Empalign.Core.Timing;

/// <summary>
/// How well each lag explains each of the perceiver's changes u, given the target's change v at that lag, in a buffer that is reused.
/// With c = 3(1 − ρ²), the weight is √[(1 + (u − ρv)²/c)⁻³ / √c], divided by its value at ρ = 0. That is Student's t on 5 degrees of freedom under
/// a square root, because neighbouring windows overlap and their errors are not independent.
/// </summary>
internal sealed class LagWeights
{
    private const double Spread = 3;

    // How many of the target's changes stand for them all, in the weights of an unrelated perceiver.
    private const int Representatives = 16;

    private readonly double[] _unrelatedTarget = new double[2 * Representatives];
    private readonly double[] _unrelatedWeights = new double[2 * Representatives];
    private double[] _sorted = [];
    private double[] _values = [];

    /// <summary>The distance from one fidelity's weights to the next's.</summary>
    public int Stride { get; private set; }

    public static long Bytes(int timeCount, LagLattice lattice) => (long)timeCount * LagLattice.Fidelities.Length * StrideOf(lattice) * sizeof(double);

    /// <summary>The weights at one time, by fidelity and then by lag.</summary>
    public Span<double> At(int time) => _values.AsSpan(time * LagLattice.Fidelities.Length * Stride, LagLattice.Fidelities.Length * Stride);

    public void Load(Movements movements, LagLattice lattice)
    {
        Stride = StrideOf(lattice);
        Workspace.Reserve(ref _values, Bytes(movements.TimeCount, lattice) / sizeof(double));
        for (var time = 0; time < movements.TimeCount; time++)
        {
            if (!movements.IsInformative(time))
            {
                At(time).Fill(1);
                continue;
            }

            for (var f = 0; f < LagLattice.Fidelities.Length; f++)
            {
                Fill(At(time).Slice(f * Stride, Stride), movements.Perceiver(time), movements.TargetByLag(time), LagLattice.Fidelities[f]);
            }
        }
    }

    /// <summary>
    /// The log-likelihood of a perceiver who echoes the target's changes, or their opposites, from unrelated times, summed over the fidelities.
    /// Two ratings that are both mostly still agree on most windows by that alone, and ρ = 0 would count it as following.
    /// </summary>
    public double LogLikelihoodIfUnrelated(Movements movements)
    {
        ChooseRepresentatives(movements.TargetChanges);
        var total = Magnitude.One;
        foreach (var fidelity in LagLattice.Fidelities)
        {
            var likelihood = Magnitude.One;
            for (var time = 0; time < movements.TimeCount; time++)
            {
                if (movements.IsInformative(time))
                {
                    Fill(_unrelatedWeights, movements.Perceiver(time), _unrelatedTarget, fidelity);
                    likelihood *= Vectors.Sum(_unrelatedWeights) / _unrelatedWeights.Length;
                }
            }

            total += likelihood;
        }

        return total.Log - PortableMath.Log(LagLattice.Fidelities.Length + 1);
    }

    private static int StrideOf(LagLattice lattice) => (lattice.CellCount + Kernel.MostLanes - 1) / Kernel.MostLanes * Kernel.MostLanes;

    // Every element is computed alone, so the vectors' width cannot show.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Fill(Span<double> weights, double u, ReadOnlySpan<double> v, double fidelity)
    {
        var share = 1 - (fidelity * fidelity);
        var precision = 1 / (Spread * share);
        var unfollowed = 1 + (u * u / Spread);
        var scale = new Vector<double>(unfollowed * Math.Sqrt(unfollowed / Math.Sqrt(share)));
        for (var i = 0; i < weights.Length; i += Vector<double>.Count)
        {
            var miss = new Vector<double>(u) - (fidelity * new Vector<double>(v[i..]));
            var tail = Vector<double>.One + (miss * miss * precision);
            (scale / (tail * Vector.SquareRoot(tail))).CopyTo(weights[i..]);
        }
    }

    // Each is the root mean square of an equal share of the changes, ordered by size, so that together they keep the mean square.
    private void ChooseRepresentatives(ReadOnlySpan<double> changes)
    {
        Workspace.Reserve(ref _sorted, changes.Length);
        var squares = _sorted.AsSpan(0, changes.Length);
        for (var i = 0; i < squares.Length; i++)
        {
            squares[i] = changes[i] * changes[i];
        }

        squares.Sort();
        for (var i = 0; i < Representatives; i++)
        {
            var first = i * squares.Length / Representatives;
            var share = squares[first..Math.Max(first + 1, (i + 1) * squares.Length / Representatives)];
            _unrelatedTarget[2 * i] = Math.Sqrt(Vectors.Sum(share) / share.Length);
            _unrelatedTarget[(2 * i) + 1] = -_unrelatedTarget[2 * i];
        }
    }
}
