using Empalign.Core.Alignment;

namespace Empalign.Core.Timing;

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
        for (var lane = 0; lane < Chains.Length; lane++)
        {
            Pack(lane);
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

    private void Pack(int lane)
    {
        var arrivals = Arrivals;
        var departures = Departures;
        var index = lane;
        for (var cell = 0; cell < CellCount; cell++)
        {
            for (var neighbour = FirstNeighbour(cell); neighbour <= LastNeighbour(cell); neighbour++, index += Lanes)
            {
                arrivals[index] = Chains[lane].Move(neighbour, cell);
                departures[index] = Chains[lane].Move(cell, neighbour);
            }
        }
    }
}
