using Empalign.Core.Alignment;

namespace Empalign.Core.Timing;

/// <summary>
/// One habit's Markov chain on the lag cells. It moves at most one cell at a time, as often within a window as its drift needs.
/// Its stationary distribution is normal, around the usual lag.
/// </summary>
internal sealed class LagChain
{
    private const double SteepestLogRatio = 50;

    // Far below any effect, and it keeps products clear of the slow subnormal numbers.
    private const double Negligible = 1e-60;

    private readonly double[] _moves;

    public LagChain(LagLattice lattice, int habit, int windowCells)
    {
        Stationary = StationaryOf(lattice, habit);
        var drift = LagLattice.DriftSeconds[habit / lattice.UsualCount];
        var memory = LagLattice.MemorySeconds[habit / lattice.UsualCount];

        // A window's variance in cells² is shared among enough single moves that each is taken at most half the time.
        var variance = 2 * drift * drift * windowCells / memory / LagLattice.CellSeconds;
        var repeats = (int)Math.Ceiling(2 * variance);
        Reach = Math.Min(repeats, lattice.CellCount - 1);
        _moves = Repeat(UpwardShares(LogWeights(lattice, habit)), variance / repeats, repeats);
    }

    /// <summary>Where a path is at any time, its first and last included.</summary>
    public double[] Stationary { get; }

    /// <summary>The most cells that a path moves in one window.</summary>
    public int Reach { get; }

    public static double[] StationaryOf(LagLattice lattice, int habit)
    {
        var stationary = Array.ConvertAll(LogWeights(lattice, habit), PortableMath.Exp);
        Dense.Normalize(stationary);
        Flush(stationary);
        return stationary;
    }

    /// <summary>The probability of that move in one window.</summary>
    public double Move(int from, int to) => Math.Abs(to - from) > Reach ? 0 : _moves[Row(from) + to];

    private static double[] LogWeights(LagLattice lattice, int habit)
    {
        var (drift, usual) = Math.DivRem(habit, lattice.UsualCount);
        var distances = Enumerable.Range(0, lattice.CellCount)
            .Select(cell => (lattice.LagSeconds(cell) - lattice.UsualSeconds(usual)) / LagLattice.DriftSeconds[drift]);
        return [.. distances.Select(distance => -distance * distance / 2)];
    }

    private static void Flush(Span<double> probabilities)
    {
        foreach (ref var probability in probabilities)
        {
            probability = probability < Negligible ? 0 : probability;
        }
    }

    // Barker's rule: of the traffic between two neighbouring cells, the share that goes up. It keeps the stationary distribution.
    private static double[] UpwardShares(double[] logWeights) =>
        [.. logWeights.Zip(logWeights[1..], (below, above) => 1 / (1 + PortableMath.Exp(Math.Clamp(below - above, -SteepestLogRatio, SteepestLogRatio))))];

    private int Row(int from) => (from * 2 * Reach) + Reach;

    private double[] Repeat(double[] upward, double rate, int repeats)
    {
        var cells = Stationary.Length;
        var moves = new double[cells * ((2 * Reach) + 1)];
        for (var from = 0; from < cells; from++)
        {
            var row = Row(from);
            moves[row + from] = 1;
            for (var step = 1; step <= repeats; step++)
            {
                // Each flow is between two neighbours, and comes from what they held before this step.
                var first = Math.Max(0, from - step);
                var below = moves[row + first];
                for (var cell = first; cell < Math.Min(cells - 1, from + step); cell++)
                {
                    var above = moves[row + cell + 1];
                    var flow = rate * ((below * upward[cell]) - (above * (1 - upward[cell])));
                    moves[row + cell] -= flow;
                    moves[row + cell + 1] += flow;
                    below = above;
                }
            }
        }

        Flush(moves);
        return moves;
    }
}

/// <summary>
/// The chains of eight neighbouring habits, side by side for the kernel. Every habit sees the same weights, which makes habits the vector lanes.
/// Moves are stored cell by cell, over the cells within <see cref="Reach"/> of each. Lanes past the last habit hold zeros.
/// </summary>
internal sealed class ChainBlock
{
    public const int Lanes = Kernel.MostLanes;

    private readonly AlignedBuffer _moves = new();
    private readonly int _length;

    private ChainBlock(LagLattice lattice, int firstHabit, int windowCells)
    {
        FirstHabit = firstHabit;
        CellCount = lattice.CellCount;
        Chains = [.. Enumerable.Range(firstHabit, Math.Min(Lanes, lattice.HabitCount - firstHabit)).Select(habit => new LagChain(lattice, habit, windowCells))];
        Reach = Chains.Max(chain => chain.Reach);
        _length = Lanes * Enumerable.Range(0, CellCount).Sum(cell => LastNeighbour(cell) - FirstNeighbour(cell) + 1);
        var arrivals = Arrivals;
        var departures = Departures;
        for (int cell = 0, index = 0; cell < CellCount; cell++)
        {
            for (var neighbour = FirstNeighbour(cell); neighbour <= LastNeighbour(cell); neighbour++, index += Lanes)
            {
                for (var lane = 0; lane < Chains.Length; lane++)
                {
                    arrivals[index + lane] = Chains[lane].Move(neighbour, cell);
                    departures[index + lane] = Chains[lane].Move(cell, neighbour);
                }
            }
        }
    }

    public int FirstHabit { get; }

    public int CellCount { get; }

    public int Reach { get; }

    public LagChain[] Chains { get; }

    /// <summary>For each cell, the moves into it.</summary>
    public Span<double> Arrivals => _moves.Take(2 * _length)[.._length];

    /// <summary>For each cell, the moves out of it.</summary>
    public Span<double> Departures => _moves.Take(2 * _length)[_length..];

    public static ChainBlock[] AllOf(LagLattice lattice, int windowCells) =>
        [.. Enumerable.Range(0, (lattice.HabitCount + Lanes - 1) / Lanes).Select(block => new ChainBlock(lattice, block * Lanes, windowCells))];

    public int FirstNeighbour(int cell) => Math.Max(0, cell - Reach);

    public int LastNeighbour(int cell) => Math.Min(CellCount - 1, cell + Reach);
}
