namespace Empalign.Core.Curves;

/// <summary>
/// Brent's minimiser (Algorithms for Minimization without Derivatives, 1973) over spar, with R's range and tolerances.
/// GCV often has several minima, so a library's variant would not do: only the same trial points reach the same one as R.
/// </summary>
internal static class SparSearch
{
    public const double Lowest = -1.5, Highest = 1.5;

    private const double Tolerance = 1e-4, RelativeTolerance = 2e-8, GoldenShare = 0.3819660112501051;
    private const int MostTrials = 500;

    /// <summary>Returns the best spar. As in R, the system is left solved at the last trial, which lies within the tolerance of it.</summary>
    /// <exception cref="ArithmeticException">The search did not settle, which Brent's bound on its trials should rule out.</exception>
    public static double Minimise(SplineSystem system)
    {
        double low = Lowest, high = Highest, move = 0, earlierMove = 0;
        var start = low + (GoldenShare * (high - low));
        Trial best = new(start, system.Solve(start)), second = best, third = best;
        for (var trials = 0; ; trials++)
        {
            double middle = (low + high) / 2, shortest = (RelativeTolerance * Math.Abs(best.Spar)) + (Tolerance / 3);
            if (Math.Abs(best.Spar - middle) <= (2 * shortest) - ((high - low) / 2))
            {
                break;
            }

            if (trials == MostTrials)
            {
                throw new ArithmeticException($"The search for the spline's amount of smoothing did not settle in {MostTrials} trials.");
            }

            var toVertex = Math.Abs(earlierMove) > shortest ? MoveToVertex(best, second, third) : double.NaN;
            var vertex = best.Spar + toVertex;
            if (Math.Abs(toVertex) < Math.Abs(earlierMove) / 2 && vertex > low && vertex < high)
            {
                var nearEnd = vertex - low < 2 * shortest || high - vertex < 2 * shortest;
                (earlierMove, move) = (move, nearEnd ? Math.CopySign(shortest, middle - best.Spar) : toVertex);
            }
            else
            {
                earlierMove = (best.Spar >= middle ? low : high) - best.Spar;
                move = GoldenShare * earlierMove;
            }

            var spar = best.Spar + (Math.Abs(move) >= shortest ? move : move >= 0 ? shortest : -shortest);
            var trial = new Trial(spar, system.Solve(spar));
            if (trial.Score <= best.Score)
            {
                (low, high) = spar >= best.Spar ? (best.Spar, high) : (low, best.Spar);
                (best, second, third) = (trial, best, second);
                if (system.Interpolates)
                {
                    break;
                }

                continue;
            }

            (low, high) = spar < best.Spar ? (spar, high) : (low, spar);
            if (trial.Score <= second.Score || second.Spar == best.Spar)
            {
                (second, third) = (trial, second);
            }
            else if (trial.Score <= third.Score || third.Spar == best.Spar || third.Spar == second.Spar)
            {
                third = trial;
            }
        }

        if (!system.Solved)
        {
            system.Solve(best.Spar);
        }

        return best.Spar;
    }

    /// <summary>From the best trial to the vertex of the parabola through all three. Not finite where there is none.</summary>
    private static double MoveToVertex(Trial best, Trial second, Trial third)
    {
        double toSecond = best.Spar - second.Spar, toThird = best.Spar - third.Spar;
        double r = toSecond * (best.Score - third.Score), q = toThird * (best.Score - second.Score);
        return ((toThird * q) - (toSecond * r)) / (2 * (r - q));
    }

    private readonly record struct Trial(double Spar, double Score);
}
