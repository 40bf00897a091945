using System.Runtime.CompilerServices;

namespace Empalign.Core.Timing;

/// <summary>
/// The lag model of one pair at a time. The habits' prior is the caller's, and a fidelity's is its <see cref="LagWeights.Fits"/>.
/// It keeps its workspace between pairs and allocates nothing once warm, so give each thread its own.
/// </summary>
internal sealed class PairModel(ChainKernel? kernel = null)
{
    private const int Lanes = ChainBlock.Lanes;
    private const int MostCachedChains = 8;

    // The masses are rescaled only once the likelihoods have outgrown them by this many powers of 2.
    private const int Headroom = 64;

    // A share below the first is 0. A block below the second, relative to those before it, needs no backward pass.
    private const double SmallestShare = 1e-30;
    private const double NegligibleBlock = 1e-10;

    // A dictionary would allocate on each look-up by a tuple, for as long as the runtime has not optimised it.
    private readonly List<(LagLattice Lattice, int WindowCells, ChainBlock[] Blocks)> _chains = [];
    private readonly Movements _movements = new();
    private readonly LagWeights _weights = new();
    private readonly ForwardBackward _paths = new(kernel ?? ChainKernel.Fastest);
    private readonly AlignedBuffer _masses = new();
    private ExtendedDouble[] _following = [];
    private ExtendedDouble[] _evenlyFollowing = [];
    private double[] _posterior = [];
    private ChainBlock[] _blocks = [];

    public LagLattice Lattice { get; private set; }

    public int TimeCount => _movements.TimeCount;

    public double WindowSeconds => _movements.WindowCells * LagLattice.CellSeconds;

    public double MovingWindows => _movements.MovingWindows;

    /// <summary>After <see cref="Infer"/>: the mean lag if every habit were equally likely beforehand.</summary>
    public double OwnLagSeconds { get; private set; }

    /// <summary>The most memory that it holds for a stimulus of so many cells.</summary>
    public static long WorkspaceBytes(int cells, LagLattice lattice)
    {
        var times = Movements.MostTimes(cells);
        return ForwardBackward.Bytes(times, lattice) + LagWeights.Bytes(times, lattice) + ((Lanes + 1L) * times * lattice.CellCount * sizeof(double));
    }

    public void Load(Trace target, Trace perceiver, LagLattice lattice)
    {
        Lattice = lattice;
        _movements.Load(target, perceiver, lattice);
        _weights.Load(_movements, lattice);
        _blocks = ChainsOf(lattice, _movements.WindowCells);
        Workspace.Reserve(ref _following, lattice.HabitCount);
        Workspace.Reserve(ref _evenlyFollowing, lattice.HabitCount);
    }

    /// <summary>
    /// Fills <paramref name="profile"/> with each habit's likelihood, scaled so that the greatest is near 1. Here all fidelities are equally likely.
    /// Their fits favour ρ = 0 for a noisy rater, which keeps one pair's path from chasing noise, but would waste what many such pairs say together.
    /// </summary>
    public void Profile(Span<float> profile)
    {
        var order = 0;
        foreach (var block in _blocks)
        {
            Forward(block, remember: false);
            order = Math.Max(order, OrderOf(_evenlyFollowing, block));
        }

        for (var habit = 0; habit < Lattice.HabitCount; habit++)
        {
            profile[habit] = (float)Math.Max(SmallestShare, _evenlyFollowing[habit].Over(order) + ExtendedDouble.One.Over(order));
        }
    }

    /// <summary>After <see cref="Profile"/> or <see cref="Infer"/>: log₁₀ of the Bayes factor for following the target against not.</summary>
    public double Evidence()
    {
        var following = _following[0];
        for (var habit = 1; habit < Lattice.HabitCount; habit++)
        {
            following += _following[habit];
        }

        var unrelated = ExtendedDouble.One;
        foreach (var fit in _weights.Fits)
        {
            unrelated += fit;
        }

        var logIfFollowing = following.Log - PortableMath.Log(Lattice.HabitCount * _weights.Fits.Length);
        var logIfUnrelated = unrelated.Log - PortableMath.Log(_weights.Fits.Length + 1);
        return MovingWindows == 0 ? 0 : (logIfFollowing - logIfUnrelated) / PortableMath.Ln10;
    }

    /// <summary>After <see cref="Infer"/>: the probability of each lag cell at one of the perceiver's times.</summary>
    public ReadOnlySpan<double> PosteriorAt(int time) => _posterior.AsSpan(time * Lattice.CellCount, Lattice.CellCount);

    /// <summary>Finds the lag's distribution at each of the perceiver's times.</summary>
    /// <param name="prior">A positive weight for each habit. They sum to 1.</param>
    public void Infer(ReadOnlySpan<double> prior)
    {
        var masses = _masses.Take((long)TimeCount * Lattice.CellCount * Lanes);
        Span<double> shares = stackalloc double[ChainKernel.CellLength];
        Span<double> lanePrior = stackalloc double[Lanes];
        Span<double> cellSums = stackalloc double[Lanes];
        masses.Clear();

        // All sums are in units of 2^order. They begin with ρ = 0, whose likelihood is 1 under every habit.
        var order = 0;
        double pooledTotal = 1;
        double ownTotal = Lattice.HabitCount;
        foreach (var block in _blocks)
        {
            Forward(block, remember: true);
            if (OrderOf(_following, block) is var higher && higher > order + Headroom)
            {
                var factor = Math.ScaleB(1, order - higher);
                factor = factor < SmallestShare ? 0 : factor;
                Dense.Scale(masses, factor);
                Dense.Scale(cellSums, factor);
                (order, pooledTotal, ownTotal) = (higher, pooledTotal * factor, ownTotal * factor);
            }

            lanePrior.Clear();
            prior.Slice(block.FirstHabit, block.Chains.Length).CopyTo(lanePrior);
            var (pooled, own) = FillShares(block, order, lanePrior, shares);
            if (pooled > NegligibleBlock * pooledTotal || own > NegligibleBlock * ownTotal)
            {
                _paths.Backward(block, _weights, shares, lanePrior, masses, cellSums);
                pooledTotal += pooled;
                ownTotal += own;
            }
        }

        // The habits lie symmetrically around no lag, so under ρ = 0 the mean cell is the middle one.
        var unfollowed = ExtendedDouble.One.Over(order);
        var cellSum = (Dense.Sum(cellSums) / TimeCount) + (unfollowed * Lattice.HabitCount * Lattice.Reach);
        OwnLagSeconds = ((cellSum / ownTotal) - Lattice.Reach) * LagLattice.CellSeconds;
        GatherPosterior(masses, prior, unfollowed < SmallestShare ? 0 : unfollowed);
    }

    private static int OrderOf(ExtendedDouble[] byHabit, ChainBlock block)
    {
        var order = int.MinValue;
        foreach (var likelihood in byHabit.AsSpan(block.FirstHabit, block.Chains.Length))
        {
            order = Math.Max(order, likelihood.Order);
        }

        return order;
    }

    private ChainBlock[] ChainsOf(LagLattice lattice, int windowCells)
    {
        foreach (var cached in _chains)
        {
            if (cached.Lattice == lattice && cached.WindowCells == windowCells)
            {
                return cached.Blocks;
            }
        }

        if (_chains.Count == MostCachedChains)
        {
            _chains.Clear();
        }

        _chains.Add((lattice, windowCells, ChainBlock.AllOf(lattice, windowCells)));
        return _chains[^1].Blocks;
    }

    // It sets each of the block's habits' likelihood, summed over the fidelities above 0.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Forward(ChainBlock block, bool remember)
    {
        _paths.Forward(block, _weights, TimeCount, remember);
        for (var lane = 0; lane < block.Chains.Length; lane++)
        {
            var (fitted, even) = (Fitted(lane), _paths.Likelihoods[lane]);
            for (var i = lane + Lanes; i < ChainKernel.CellLength; i += Lanes)
            {
                fitted += Fitted(i);
                even += _paths.Likelihoods[i];
            }

            _following[block.FirstHabit + lane] = fitted;
            _evenlyFollowing[block.FirstHabit + lane] = even;
        }
    }

    /// <summary>One fidelity's and lane's likelihood, times that fidelity's prior.</summary>
    private ExtendedDouble Fitted(int index) => _paths.Likelihoods[index] * _weights.Fits[index / Lanes];

    /// <summary>Sets each fidelity's and lane's likelihood in units of 2^order, and returns their sum with the prior and without.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Pooled, double Own) FillShares(ChainBlock block, int order, ReadOnlySpan<double> lanePrior, Span<double> shares)
    {
        double pooled = 0, own = 0;
        for (var i = 0; i < shares.Length; i++)
        {
            var share = i % Lanes < block.Chains.Length ? Fitted(i).Over(order) : 0;
            shares[i] = share < SmallestShare ? 0 : share;
            pooled += shares[i] * lanePrior[i % Lanes];
            own += shares[i];
        }

        return (pooled, own);
    }

    // Under ρ = 0 the ratings say nothing, so a path keeps its stationary distribution.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void GatherPosterior(Span<double> masses, ReadOnlySpan<double> prior, double unfollowed)
    {
        var cells = Lattice.CellCount;
        Span<double> stationary = stackalloc double[cells];
        for (var habit = 0; habit < Lattice.HabitCount; habit++)
        {
            Dense.AddScaled(unfollowed * prior[habit], _blocks[habit / Lanes].Chains[habit % Lanes].Stationary, stationary);
        }

        Workspace.Reserve(ref _posterior, (long)TimeCount * cells);
        for (var time = 0; time < TimeCount; time++)
        {
            var posterior = _posterior.AsSpan(time * cells, cells);
            for (var cell = 0; cell < cells; cell++)
            {
                var lanes = masses.Slice(((time * cells) + cell) * Lanes, Lanes);
                posterior[cell] = stationary[cell] + (lanes[0] + lanes[1] + (lanes[2] + lanes[3])) + (lanes[4] + lanes[5] + (lanes[6] + lanes[7]));
            }

            Dense.Normalize(posterior);
        }
    }
}
