using System.Numerics;
using System.Runtime.CompilerServices;
using Empalign.Core.Alignment;
using Empalign.Core.Curves;

namespace Empalign.Core.Timing;

/// <summary>
/// How well each lag explains each of the perceiver's changes, in buffers that are reused. A weight is the <see cref="Echo"/> of the target's
/// change at that lag, over the mean echo that the perceiver's changes from any time would give it. So an unrelated perceiver's weight
/// is 1 on average at every lag, even at one that pushes the target's largest changes off the end of the recording.
/// </summary>
internal sealed class LagWeights
{
    // The divisor is found at so many sizes of the target's change, which lie closer together near 0, and interpolated between them.
    private const int Knots = 32;

    private readonly TypicalChanges _typicalOfPerceiver = new();
    private readonly TypicalChanges _typicalOfTarget = new();
    private readonly Magnitude[] _fits = new Magnitude[LagLattice.Fidelities.Length];
    private double[] _informative = [];
    private double[] _knotPlaces = [];
    private double[] _factors = [];
    private double[] _values = [];

    /// <summary>The distance from one fidelity's weights to the next's.</summary>
    public int Stride { get; private set; }

    /// <summary>For each fidelity, how well it explains the sizes of the perceiver's changes, whatever their timing. That of ρ = 0 is 1.</summary>
    public ReadOnlySpan<Magnitude> Fits => _fits;

    public static long Bytes(int timeCount, LagLattice lattice) => (long)timeCount * LagLattice.Fidelities.Length * StrideOf(lattice) * sizeof(double);

    /// <summary>The weights at one time, by fidelity and then by lag.</summary>
    public Span<double> At(int time) => _values.AsSpan(time * LagLattice.Fidelities.Length * Stride, LagLattice.Fidelities.Length * Stride);

    public void Load(Movements movements, LagLattice lattice)
    {
        Stride = StrideOf(lattice);
        var length = (int)(Bytes(movements.TimeCount, lattice) / sizeof(double));
        Workspace.Reserve(ref _values, length);
        _values.AsSpan(0, length).Fill(1);
        Array.Fill(_fits, Magnitude.One);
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
        double largest = 0;
        foreach (var change in changes)
        {
            largest = Math.Max(largest, Math.Abs(change));
        }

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
        Span<double> echoes = stackalloc double[Knots];
        Span<double> atKnots = stackalloc double[Knots];
        foreach (var u in _typicalOfPerceiver.Values)
        {
            Echo.Fill(echoes, u, knots, fidelity);
            Vectors.AddScaled(atKnots, echoes, 1.0 / _typicalOfPerceiver.Values.Length);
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
            Echo.Fill(weights, movements.Perceiver(time), movements.TargetBackwards[first..], LagLattice.Fidelities[f]);
            for (var i = 0; i < Stride; i += Vector<double>.Count)
            {
                (new Vector<double>(weights[i..]) * new Vector<double>(_factors, first + i)).CopyTo(weights[i..]);
            }
        }
    }

    // The likelihood of a perceiver who echoes the target's changes, or their opposites, from unrelated times.
    private Magnitude FitOf(double fidelity, int windowCount)
    {
        Span<double> echoes = stackalloc double[2 * TypicalChanges.SizeCount];
        double logSum = 0;
        foreach (var u in _typicalOfPerceiver.Values[..TypicalChanges.SizeCount])
        {
            Echo.Fill(echoes, u, _typicalOfTarget.Values, fidelity);
            logSum += PortableMath.Log(Vectors.Sum(echoes) / echoes.Length);
        }

        return Magnitude.Exp(windowCount * logSum / TypicalChanges.SizeCount);
    }
}
