using Empalign.Core.Curves;

namespace Empalign.Core.Timing;

/// <summary>
/// One habit's Markov chain on the lag cells. It moves at most one cell at a time, as often within a window as its drift needs.
/// Its stationary distribution is a bell around the usual lag.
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
        Vectors.Normalize(stationary);
        Flush(stationary);
        return stationary;
    }

    /// <summary>The probability of that move in one window.</summary>
    public double Move(int from, int to) => Math.Abs(to - from) > Reach ? 0 : _moves[Row(from) + to];

    private static double[] LogWeights(LagLattice lattice, int habit)
    {
        var (drift, usual) = Math.DivRem(habit, lattice.UsualCount);
        var logWeights = new double[lattice.CellCount];
        for (var cell = 0; cell < logWeights.Length; cell++)
        {
            var distance = (lattice.LagSeconds(cell) - lattice.UsualSeconds(usual)) / LagLattice.DriftSeconds[drift];
            logWeights[cell] = -distance * distance / 2;
        }

        return logWeights;
    }

    private static void Flush(Span<double> probabilities)
    {
        foreach (ref var probability in probabilities)
        {
            probability = probability < Negligible ? 0 : probability;
        }
    }

    // Barker's rule: of the traffic between two neighbouring cells, the share that goes up. It keeps the stationary distribution.
    private static double[] UpwardShares(double[] logWeights)
    {
        var shares = new double[logWeights.Length - 1];
        for (var cell = 0; cell < shares.Length; cell++)
        {
            shares[cell] = 1 / (1 + PortableMath.Exp(Math.Clamp(logWeights[cell] - logWeights[cell + 1], -SteepestLogRatio, SteepestLogRatio)));
        }

        return shares;
    }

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
