using System.Runtime.CompilerServices;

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
