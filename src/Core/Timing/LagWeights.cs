using System.Numerics;
using System.Runtime.CompilerServices;
using Empalign.Core.Alignment;

namespace Empalign.Core.Timing;

/// <summary>
/// How well each lag explains each of the perceiver's changes, in buffers that are reused. A weight is the likelihood ratio of the target's
/// change at that lag, over the mean ratio that the perceiver's changes from any time would give it. So an unrelated perceiver's weight
/// is 1 on average at every lag, even at one that pushes the target's largest changes off the end of the recording.
/// </summary>
internal sealed class LagWeights
{
    // The divisor is found at so many sizes of the target's change, which lie closer together near 0, and interpolated between them.
    private const int Knots = 32;

    // Gives Student's t on 5 degrees of freedom a variance of 1.
    private const double StudentScale = 3;

    private readonly TypicalChanges _typicalOfPerceiver = new();
    private readonly TypicalChanges _typicalOfTarget = new();
    private readonly ExtendedDouble[] _fits = new ExtendedDouble[LagLattice.Fidelities.Length];
    private double[] _informative = [];
    private double[] _knotPlaces = [];
    private double[] _factors = [];
    private double[] _values = [];

    /// <summary>The distance from one fidelity's weights to the next's.</summary>
    public int Stride { get; private set; }

    /// <summary>For each fidelity, how well it explains the sizes of the perceiver's changes, whatever their timing. That of ρ = 0 is 1.</summary>
    public ReadOnlySpan<ExtendedDouble> Fits => _fits;

    public static long Bytes(int timeCount, LagLattice lattice) => (long)timeCount * LagLattice.Fidelities.Length * StrideOf(lattice) * sizeof(double);

    /// <summary>The weights at one time, by fidelity and then by lag.</summary>
    public Span<double> At(int time) => _values.AsSpan(time * LagLattice.Fidelities.Length * Stride, LagLattice.Fidelities.Length * Stride);

    public void Load(Movements movements, LagLattice lattice)
    {
        Stride = StrideOf(lattice);
        var length = (int)(Bytes(movements.TimeCount, lattice) / sizeof(double));
        Workspace.Reserve(ref _values, length);
        _values.AsSpan(0, length).Fill(1);
        Array.Fill(_fits, ExtendedDouble.One);
        var changes = InformativeChanges(movements);
        if (changes.IsEmpty)
        {
            return;
        }

        Span<double> knots = stackalloc double[Knots];
        PlaceKnots(movements.TargetBackwards, knots);
        _typicalOfPerceiver.Load(changes);
        _typicalOfTarget.Load(movements.TargetChanges);
        for (var f = 0; f < _fits.Length; f++)
        {
            FindFactors(knots, movements.TargetBackwards.Length, LagLattice.Fidelities[f]);
            FillWeights(movements, f);
            _fits[f] = FitOf(LagLattice.Fidelities[f], changes.Length);
        }
    }

    private static int StrideOf(LagLattice lattice) => (lattice.CellCount + Kernel.MostLanes - 1) / Kernel.MostLanes * Kernel.MostLanes;

    /// <summary>
    /// For each v, the likelihood of a perceiver's change u given a target's change v at a fidelity ρ, over that at ρ = 0. With c = 3(1 − ρ²) the
    /// likelihood is √[(1 + (u − ρv)²/c)⁻³ / √c]: Student's t on 5 degrees of freedom, under a square root because neighbouring windows overlap.
    /// The length is a multiple of every vector width, and the width cannot show, since no elements meet.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FillRatios(Span<double> ratios, double u, ReadOnlySpan<double> v, double fidelity)
    {
        var share = 1 - (fidelity * fidelity);
        var precision = 1 / (StudentScale * share);
        var unfollowed = 1 + (u * u / StudentScale);
        var scale = new Vector<double>(unfollowed * Math.Sqrt(unfollowed / Math.Sqrt(share)));
        for (var i = 0; i < ratios.Length; i += Vector<double>.Count)
        {
            var miss = new Vector<double>(u) - (fidelity * new Vector<double>(v[i..]));
            var tail = Vector<double>.One + (miss * miss * precision);
            (scale / (tail * Vector.SquareRoot(tail))).CopyTo(ratios[i..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<double> InformativeChanges(Movements movements)
    {
        Workspace.Reserve(ref _informative, movements.TimeCount);
        var count = 0;
        for (var time = 0; time < movements.TimeCount; time++)
        {
            if (movements.IsInformative(time))
            {
                _informative[count++] = movements.Perceiver(time);
            }
        }

        return _informative.AsSpan(0, count);
    }

    /// <summary>Spreads the knots up to the largest change, and notes where among them each change lies.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PlaceKnots(ReadOnlySpan<double> changes, Span<double> knots)
    {
        var largest = Dense.MaxAbs(changes);
        for (var knot = 0; knot < Knots; knot++)
        {
            knots[knot] = largest * knot * knot / ((Knots - 1) * (Knots - 1));
        }

        Workspace.Reserve(ref _knotPlaces, changes.Length);
        for (var i = 0; i < changes.Length; i++)
        {
            _knotPlaces[i] = (Knots - 1) * Math.Sqrt(Math.Abs(changes[i]) / largest);
        }
    }

    /// <summary>Sets the inverse of the divisor, for each of the target's changes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindFactors(ReadOnlySpan<double> knots, int count, double fidelity)
    {
        Span<double> ratios = stackalloc double[Knots];
        Span<double> atKnots = stackalloc double[Knots];
        foreach (var u in _typicalOfPerceiver.Values)
        {
            FillRatios(ratios, u, knots, fidelity);
            Dense.AddScaled(1.0 / _typicalOfPerceiver.Values.Length, ratios, atKnots);
        }

        foreach (ref var mean in atKnots)
        {
            mean = 1 / mean;
        }

        Workspace.Reserve(ref _factors, count);
        _knotPlaces.AsSpan(0, count).CopyTo(_factors);
        LagCurve.Interpolate(atKnots, _factors.AsSpan(0, count));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillWeights(Movements movements, int f)
    {
        for (var time = 0; time < movements.TimeCount; time++)
        {
            if (!movements.IsInformative(time))
            {
                continue;
            }

            var first = movements.EarliestLagAt(time);
            var weights = At(time).Slice(f * Stride, Stride);
            FillRatios(weights, movements.Perceiver(time), movements.TargetBackwards[first..], LagLattice.Fidelities[f]);
            for (var i = 0; i < Stride; i += Vector<double>.Count)
            {
                (new Vector<double>(weights[i..]) * new Vector<double>(_factors, first + i)).CopyTo(weights[i..]);
            }
        }
    }

    // The likelihood of a perceiver who follows the target's changes, or their opposites, from unrelated times.
    private ExtendedDouble FitOf(double fidelity, int windowCount)
    {
        Span<double> ratios = stackalloc double[2 * TypicalChanges.SizeCount];
        double logSum = 0;
        foreach (var u in _typicalOfPerceiver.Values[..TypicalChanges.SizeCount])
        {
            FillRatios(ratios, u, _typicalOfTarget.Values, fidelity);
            logSum += PortableMath.Log(Dense.Sum(ratios) / ratios.Length);
        }

        return ExtendedDouble.Exp(windowCount * logSum / TypicalChanges.SizeCount);
    }
}

/// <summary>
/// A few changes that stand for all of a rating's, whatever their timing and direction. Each size is the root mean square of an equal share
/// of the changes, ordered by size, so that together they keep the mean square.
/// </summary>
internal sealed class TypicalChanges
{
    public const int SizeCount = 16;

    private readonly double[] _values = new double[2 * SizeCount];
    private double[] _squares = [];

    /// <summary>Each size, and then each negated.</summary>
    public ReadOnlySpan<double> Values => _values;

    /// <param name="changes">At least one.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(ReadOnlySpan<double> changes)
    {
        Workspace.Reserve(ref _squares, changes.Length);
        var squares = _squares.AsSpan(0, changes.Length);
        for (var i = 0; i < squares.Length; i++)
        {
            squares[i] = changes[i] * changes[i];
        }

        squares.Sort();
        for (var i = 0; i < SizeCount; i++)
        {
            var first = i * squares.Length / SizeCount;
            var share = squares[first..Math.Max(first + 1, (i + 1) * squares.Length / SizeCount)];
            _values[i] = Math.Sqrt(Dense.Sum(share) / share.Length);
            _values[SizeCount + i] = -_values[i];
        }
    }
}
