using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Empalign.Core.Alignment;

namespace Empalign.Core.Timing;

/// <summary>Sums over all the lag paths of one block of habits, by forward-backward, in buffers that are reused.</summary>
internal sealed class ForwardBackward(ChainKernel kernel)
{
    private const int Lanes = ChainBlock.Lanes;
    private const int CellLength = ChainKernel.CellLength;

    // No weight is beyond 1e±12, so a state that is scaled to 1 this often stays well above the kernel's floor.
    private const int TimesBetweenScalings = 8;

    private readonly ExtendedDouble[] _likelihoods = new ExtendedDouble[CellLength];
    private readonly AlignedBuffer _history = new();
    private readonly AlignedBuffer _scratch = new();
    private readonly AlignedBuffer _scalings = new();

    /// <summary>For each fidelity and lane, the mean over all paths of the product of their weights.</summary>
    public ReadOnlySpan<ExtendedDouble> Likelihoods => _likelihoods;

    public static long Bytes(int timeCount, LagLattice lattice) => (timeCount + 2L) * lattice.CellCount * CellLength * sizeof(double);

    /// <summary>Finds the likelihoods.</summary>
    /// <param name="block">The habits.</param>
    /// <param name="weights">The pair's.</param>
    /// <param name="timeCount">How many times those have.</param>
    /// <param name="remember">Whether to keep every state, for <see cref="Backward"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Forward(ChainBlock block, LagWeights weights, int timeCount, bool remember)
    {
        var length = block.CellCount * CellLength;
        var scratch = _scratch.Take(2 * length);
        var states = remember ? _history.Take((long)timeCount * length) : scratch;
        var scalings = _scalings.Take(((timeCount / TimesBetweenScalings) + 1) * CellLength);
        var before = scratch[length..];
        Start(block, before);
        Array.Fill(_likelihoods, ExtendedDouble.One);
        for (var time = 0; time < timeCount; time++)
        {
            var after = states.Slice((remember ? time : time & 1) * length, length);
            kernel.StepForward(block, weights.At(time), before, after);
            if (IsScaled(time, timeCount))
            {
                ScaleToOne(after, ScalingAt(scalings, time));
            }

            before = after;
        }
    }

    /// <summary>After a <see cref="Forward"/> that remembered, adds each time's distribution of the lag to <paramref name="masses"/>.</summary>
    /// <param name="block">The habits.</param>
    /// <param name="weights">The pair's.</param>
    /// <param name="shares">For each fidelity and lane, the mass that its distribution has at each time.</param>
    /// <param name="prior">A further factor for each lane.</param>
    /// <param name="masses">By time, cell and lane.</param>
    /// <param name="cellSums">For each lane, gains the sum over times of mass × cell number, without that factor.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Backward(ChainBlock block, LagWeights weights, ReadOnlySpan<double> shares, Span<double> prior, Span<double> masses, Span<double> cellSums)
    {
        var length = block.CellCount * CellLength;
        var timeCount = masses.Length / (block.CellCount * Lanes);
        var history = _history.Take((long)timeCount * length);
        var scalings = _scalings.Take(((timeCount / TimesBetweenScalings) + 1) * CellLength);
        var scratch = _scratch.Take(2 * length);
        var after = scratch.Slice((timeCount & 1) * length, length);
        for (var cell = 0; cell < block.CellCount; cell++)
        {
            shares.CopyTo(after[(cell * CellLength)..]);
        }

        // Scaling as the forward pass did keeps the sum of forward × backward at the share, at every time.
        for (var time = timeCount - 1; time >= 0; time--)
        {
            var before = scratch.Slice((time & 1) * length, length);
            var massesNow = masses.Slice(time * block.CellCount * Lanes, block.CellCount * Lanes);
            var marginals = new ChainKernel.Marginals(history.Slice(time * length, length), prior, massesNow, cellSums);
            kernel.StepBack(block, weights.At(time), after, before, marginals);
            if (IsScaled(time, timeCount))
            {
                kernel.Scale(before, ScalingAt(scalings, time));
            }

            after = before;
        }
    }

    private static bool IsScaled(int time, int timeCount) => (time + 1) % TimesBetweenScalings == 0 || time == timeCount - 1;

    private static Span<double> ScalingAt(Span<double> scalings, int time) => scalings.Slice(time / TimesBetweenScalings * CellLength, CellLength);

    // A move keeps the stationary distribution, so the first window needs no step of its own.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Start(ChainBlock block, Span<double> state)
    {
        state.Clear();
        for (var lane = 0; lane < block.Chains.Length; lane++)
        {
            var stationary = block.Chains[lane].Stationary;
            for (var i = lane; i < state.Length; i += Lanes)
            {
                state[i] = stationary[i / CellLength];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ScaleToOne(Span<double> state, Span<double> scaling)
    {
        kernel.Total(state, scaling);
        for (var i = 0; i < CellLength; i++)
        {
            _likelihoods[i] *= scaling[i];
            scaling[i] = 1 / scaling[i];
        }

        kernel.Scale(state, scaling);
    }
}

/// <summary>
/// The vectorised loops of forward-backward, one window each. A state holds a number for each lag cell, fidelity and lane, in that order.
/// No lane ever meets another, so every width gives the same bits. Nothing checks bounds: <see cref="ForwardBackward"/> sizes the buffers.
/// </summary>
internal abstract class ChainKernel
{
    /// <summary>The numbers of one lag cell in a state.</summary>
    public const int CellLength = 5 * ChainBlock.Lanes;

    /// <summary>Added to every sum of moves. Without it, far cells would decay into subnormal numbers, which are a hundred times slower.</summary>
    public const double Floor = 1e-100;

    /// <summary>These loops gain from AVX-512 even on the CPUs where the runtime avoids it for lowering the clock.</summary>
    public static ChainKernel Fastest { get; } =
        EightLanes.AreSupported ? new ChainKernel<Vector512<double>, EightLanes>() : new ChainKernel<Vector<double>, PortableLanes>();

    /// <summary>after[ℓ] = weights[ℓ] × Σₖ move(k → ℓ) × before[k].</summary>
    public abstract void StepForward(ChainBlock block, Span<double> weights, Span<double> before, Span<double> after);

    /// <summary>
    /// With β[ℓ] = Σₖ move(ℓ → k) × after[k]: before[ℓ] = weights[ℓ] × β[ℓ], and each cell's mass is the sum over fidelities of forward[ℓ] × β[ℓ].
    /// </summary>
    public abstract void StepBack(ChainBlock block, Span<double> weights, Span<double> after, Span<double> before, Marginals marginals);

    /// <summary>The sum over cells, for each fidelity and lane.</summary>
    public abstract void Total(Span<double> state, Span<double> totals);

    /// <summary>Multiplies each cell by a factor for each fidelity and lane.</summary>
    public abstract void Scale(Span<double> state, Span<double> factors);

    /// <summary>Where a backward step adds up the cells' masses.</summary>
    /// <param name="forward">The forward state at the same time.</param>
    /// <param name="prior">For each lane.</param>
    /// <param name="masses">For each cell and lane, gains mass × prior.</param>
    /// <param name="cellSums">For each lane, gains mass × the cell's number, whatever the prior.</param>
    internal readonly ref struct Marginals(Span<double> forward, Span<double> prior, Span<double> masses, Span<double> cellSums)
    {
        public readonly Span<double> Forward = forward, Prior = prior, Masses = masses, CellSums = cellSums;
    }
}

/// <summary>The kernel at one vector width.</summary>
internal sealed class ChainKernel<T, TLanes> : ChainKernel
    where T : struct
    where TLanes : struct, ILanes<T>
{
    private const int Lanes = ChainBlock.Lanes;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void StepForward(ChainBlock block, Span<double> weights, Span<double> before, Span<double> after)
    {
        var band = new Band(block, block.Arrivals, weights);
        for (var lane = 0; lane < Lanes; lane += TLanes.Count)
        {
            ref var move = ref band.FirstMove(lane);
            ref var source = ref At(before, lane);
            ref var destination = ref At(after, lane);
            for (nint cell = 0; cell < band.CellCount; cell++)
            {
                move = ref band.Gather(cell, ref move, ref source, out var sums);
                band.StoreWeighted(cell, sums, ref destination);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void StepBack(ChainBlock block, Span<double> weights, Span<double> after, Span<double> before, Marginals marginals)
    {
        var band = new Band(block, block.Departures, weights);
        for (var lane = 0; lane < Lanes; lane += TLanes.Count)
        {
            ref var move = ref band.FirstMove(lane);
            ref var source = ref At(after, lane);
            ref var destination = ref At(before, lane);
            ref var forward = ref At(marginals.Forward, lane);
            ref var masses = ref At(marginals.Masses, lane);
            var prior = TLanes.Load(ref At(marginals.Prior, lane), 0);
            var cellSum = TLanes.Load(ref At(marginals.CellSums, lane), 0);
            var number = TLanes.Broadcast(0);
            for (nint cell = 0; cell < band.CellCount; cell++)
            {
                move = ref band.Gather(cell, ref move, ref source, out var sums);
                band.StoreWeighted(cell, sums, ref destination);
                var mass = sums.Dot(ref Unsafe.Add(ref forward, cell * CellLength));
                TLanes.Store(TLanes.MultiplyAdd(mass, prior, TLanes.Load(ref masses, cell * Lanes)), ref Unsafe.Add(ref masses, cell * Lanes));
                cellSum = TLanes.MultiplyAdd(mass, number, cellSum);
                number = TLanes.Add(number, TLanes.Broadcast(1));
            }

            TLanes.Store(cellSum, ref At(marginals.CellSums, lane));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Total(Span<double> state, Span<double> totals)
    {
        for (var column = 0; column < CellLength; column += TLanes.Count)
        {
            var total = TLanes.Broadcast(0);
            for (var i = column; i < state.Length; i += CellLength)
            {
                total = TLanes.Add(total, TLanes.Load(ref At(state, i), 0));
            }

            TLanes.Store(total, ref At(totals, column));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Scale(Span<double> state, Span<double> factors)
    {
        for (var column = 0; column < CellLength; column += TLanes.Count)
        {
            var factor = TLanes.Load(ref At(factors, column), 0);
            for (var i = column; i < state.Length; i += CellLength)
            {
                TLanes.Store(TLanes.Multiply(TLanes.Load(ref At(state, i), 0), factor), ref At(state, i));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref double At(Span<double> values, int index) => ref Unsafe.Add(ref MemoryMarshal.GetReference(values), index);

    /// <summary>A vector for each fidelity. They stay in registers, so one load of a move serves five multiply-adds.</summary>
    private struct FidelitySums
    {
        public T A, B, C, D, E;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly T Dot(ref double cell)
        {
            var sum = TLanes.Multiply(A, TLanes.Load(ref cell, 0));
            sum = TLanes.MultiplyAdd(B, TLanes.Load(ref cell, Lanes), sum);
            sum = TLanes.MultiplyAdd(C, TLanes.Load(ref cell, 2 * Lanes), sum);
            sum = TLanes.MultiplyAdd(D, TLanes.Load(ref cell, 3 * Lanes), sum);
            return TLanes.MultiplyAdd(E, TLanes.Load(ref cell, 4 * Lanes), sum);
        }
    }

    /// <summary>One window's banded matrix of moves, and its weights.</summary>
    private readonly ref struct Band
    {
        public readonly nint CellCount;

        private readonly ref double _moves;
        private readonly ref double _weights;
        private readonly nint _reach;
        private readonly nint _stride;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Band(ChainBlock block, Span<double> moves, Span<double> weights)
        {
            CellCount = block.CellCount;
            _moves = ref moves[0];
            _weights = ref weights[0];
            _reach = block.Reach;
            _stride = weights.Length / 5;
        }

        public ref double FirstMove(int lane) => ref Unsafe.Add(ref _moves, lane);

        /// <summary>Sums a cell's neighbours in a state, each times its move, and returns the next cell's first move.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public ref double Gather(nint cell, ref double move, ref double state, out FidelitySums sums)
        {
            var first = Math.Max(0, cell - _reach);
            ref var neighbour = ref Unsafe.Add(ref state, first * CellLength);
            sums.A = sums.B = sums.C = sums.D = sums.E = TLanes.Broadcast(Floor);
            for (var left = Math.Min(CellCount - 1, cell + _reach) - first; left >= 0; left--)
            {
                var probability = TLanes.Load(ref move, 0);
                sums.A = TLanes.MultiplyAdd(probability, TLanes.Load(ref neighbour, 0), sums.A);
                sums.B = TLanes.MultiplyAdd(probability, TLanes.Load(ref neighbour, Lanes), sums.B);
                sums.C = TLanes.MultiplyAdd(probability, TLanes.Load(ref neighbour, 2 * Lanes), sums.C);
                sums.D = TLanes.MultiplyAdd(probability, TLanes.Load(ref neighbour, 3 * Lanes), sums.D);
                sums.E = TLanes.MultiplyAdd(probability, TLanes.Load(ref neighbour, 4 * Lanes), sums.E);
                move = ref Unsafe.Add(ref move, Lanes);
                neighbour = ref Unsafe.Add(ref neighbour, CellLength);
            }

            return ref move;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void StoreWeighted(nint cell, in FidelitySums sums, ref double state)
        {
            ref var weight = ref Unsafe.Add(ref _weights, cell);
            ref var destination = ref Unsafe.Add(ref state, cell * CellLength);
            TLanes.Store(TLanes.Multiply(sums.A, TLanes.Broadcast(weight)), ref destination);
            TLanes.Store(TLanes.Multiply(sums.B, TLanes.Broadcast(Unsafe.Add(ref weight, _stride))), ref Unsafe.Add(ref destination, Lanes));
            TLanes.Store(TLanes.Multiply(sums.C, TLanes.Broadcast(Unsafe.Add(ref weight, 2 * _stride))), ref Unsafe.Add(ref destination, 2 * Lanes));
            TLanes.Store(TLanes.Multiply(sums.D, TLanes.Broadcast(Unsafe.Add(ref weight, 3 * _stride))), ref Unsafe.Add(ref destination, 3 * Lanes));
            TLanes.Store(TLanes.Multiply(sums.E, TLanes.Broadcast(Unsafe.Add(ref weight, 4 * _stride))), ref Unsafe.Add(ref destination, 4 * Lanes));
        }
    }
}
