using Empalign.Core.Timing;
using MathNet.Numerics.LinearAlgebra;

namespace Empalign.Core.Tests.Timing;

/// <summary>The lag model by brute force: it lists every path under every habit and fidelity. Only the weights come from the program.</summary>
internal sealed class PathOracle
{
    private static readonly (double Drift, double Memory)[] Drifts = [(0.3, 60), (1, 60), (2, 60), (4, 120)];

    private readonly LagWeights _weights = new();
    private readonly double[] _lags;

    // By habit, then fidelity with ρ = 0 last, then time and cell: the mass of the paths through that cell.
    private readonly List<double[][,]> _masses = [];
    private readonly double[] _fits;

    public PathOracle(Trace target, Trace perceiver, double nuSeconds)
    {
        var movements = new Movements();
        movements.Load(target, perceiver, LagLattice.Within(nuSeconds));
        _weights.Load(movements, LagLattice.Within(nuSeconds));
        _fits = [.. _weights.Fits.ToArray().Select(fit => fit.Over(0)), 1];
        _lags = [.. Enumerable.Range(-(int)(2 * nuSeconds), (2 * (int)(2 * nuSeconds)) + 1).Select(cell => cell / 2.0)];
        foreach (var (drift, memory) in Drifts)
        {
            for (var usual = -(int)nuSeconds; usual <= nuSeconds; usual++)
            {
                var (start, moves) = Chain(usual, drift, variance: 2 * drift * drift * (movements.WindowCells / 2.0) / memory / 0.25);
                _masses.Add([.. _fits.Select((_, fidelity) => SumPaths(start, moves, fidelity, movements.TimeCount))]);
            }
        }
    }

    /// <summary>Each habit's likelihood when all fidelities are equally likely, up to a factor.</summary>
    public double[] Profile => [.. _masses.Select(habit => habit.Sum(Total))];

    public double Evidence => Math.Log10(_masses.Average(habit => habit[..^1].Select((masses, f) => _fits[f] * Total(masses)).Average()) / _fits.Average());

    public double OwnLagSeconds => Posterior([.. _masses.Select(_ => 1.0)]).Average(cells => cells.Zip(_lags, (share, lag) => share * lag).Sum());

    /// <summary>By time, then cell.</summary>
    public double[][] Posterior(double[] prior) => [.. Enumerable.Range(0, _masses[0][0].GetLength(0)).Select(time => Normalized(
        _lags.Select((_, cell) => _masses.Select((habit, h) => prior[h] * habit.Select((masses, f) => _fits[f] * masses[time, cell]).Sum()).Sum())))];

    private static double[] Normalized(IEnumerable<double> weights) => weights.ToList() is var all ? [.. all.Select(weight => weight / all.Sum())] : null;

    private double Total(double[,] masses) => _lags.Select((_, cell) => masses[0, cell]).Sum();

    private (double[] Start, double[][] Moves) Chain(double usual, double drift, double variance)
    {
        var start = Normalized(_lags.Select(lag => Math.Exp(-Math.Pow((lag - usual) / drift, 2) / 2)));
        var repeats = (int)Math.Ceiling(2 * variance);
        var step = Matrix<double>.Build.Dense(start.Length, start.Length, (from, to) =>
            Math.Abs(from - to) == 1 ? variance / repeats * start[to] / (start[from] + start[to]) : 0);
        step.SetDiagonal(1 - step.RowSums());
        return (start, step.Power(repeats).ToRowArrays());
    }

    private double[,] SumPaths(double[] start, double[][] moves, int fidelity, int timeCount)
    {
        var masses = new double[timeCount, _lags.Length];
        double[][] weights = [.. Enumerable.Range(0, timeCount).Select(time => _lags.Select((_, cell) => Weight(time, cell)).ToArray())];
        Extend(0, start, 1);
        return masses;

        double Weight(int time, int cell) => fidelity == _fits.Length - 1 ? 1 : _weights.At(time)[(fidelity * _weights.Stride) + cell];

        // Lists every way in which a path of this mass can go on, and returns their total mass.
        double Extend(int time, double[] chances, double mass)
        {
            if (time == timeCount || mass == 0)
            {
                return mass;
            }

            double total = 0;
            for (var cell = 0; cell < chances.Length; cell++)
            {
                var through = Extend(time + 1, moves[cell], mass * chances[cell] * weights[time][cell]);
                masses[time, cell] += through;
                total += through;
            }

            return total;
        }
    }
}
