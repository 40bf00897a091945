namespace Empalign.Core.Statistics.Crossed;

/// <summary>
/// The fixed effects' columns as X = QR, with Q orthonormal, so that a fit does not feel their units.
/// A column that earlier ones determine adds nothing to Q, by the tolerance of R's qr.
/// </summary>
internal sealed class FixedBasis
{
    private const double Tolerance = 1e-7;

    private readonly List<double[]> _directions = [];

    // R by columns. That of a column which added a direction ends with its length along it.
    private readonly List<(double[] Coordinates, bool IsAliased)> _columns = [];

    /// <param name="columns">Those of X, which are overwritten.</param>
    public FixedBasis(IEnumerable<double[]> columns)
    {
        foreach (var column in columns)
        {
            var before = Length(column);
            var coordinates = RemoveFrom(column);
            var after = Length(column);
            var isAliased = !(after > Tolerance * before);
            _columns.Add((isAliased ? coordinates : [.. coordinates, after], isAliased));
            if (!isAliased)
            {
                foreach (ref var value in column.AsSpan())
                {
                    value /= after;
                }

                _directions.Add(column);
            }
        }
    }

    /// <summary>The columns of Q.</summary>
    public IReadOnlyList<double[]> Directions => _directions;

    public int Rank => _directions.Count;

    /// <summary>log |X'X|, without the aliased columns.</summary>
    public double LogDeterminant => 2 * _columns.Where(column => !column.IsAliased).Sum(column => Math.Log(column.Coordinates[^1]));

    /// <summary>Takes out of the values their least-squares fit, and returns its coefficients on Q.</summary>
    public double[] RemoveFrom(double[] values)
    {
        var coordinates = new double[Rank];

        // The second pass removes what rounding left of the first.
        for (var pass = 0; pass < 2; pass++)
        {
            for (var i = 0; i < Rank; i++)
            {
                var along = Dense.Dot(_directions[i], values);
                Dense.AddScaled(-along, _directions[i], values);
                coordinates[i] += along;
            }
        }

        return coordinates;
    }

    public bool IsAliased(int column) => _columns[column].IsAliased;

    /// <summary>The weights on Q's coefficients that give the same sum as these on X's. Null if the data cannot determine that sum.</summary>
    public double[]? OnBasis(IReadOnlyList<double> weights) => Solve(weights) is var (onBasis, estimable) && estimable.SequenceEqual(weights) ? onBasis : null;

    /// <summary>The sum that the data determine and that has these weights on every column but the aliased ones.</summary>
    public double[] Estimable(IReadOnlyList<double> weights) => Solve(weights).Estimable;

    /// <summary>The weights on X's coefficients that test a column after those before it: its row of R, over the diagonal. X must have full rank.</summary>
    public double[] Sequential(int column) =>
        [.. _columns.Select((other, j) => j < column ? 0 : other.Coordinates[column] / _columns[column].Coordinates[column])];

    /// <summary>Whether the fixed effects can already give each group a mean of its own, which leaves a random intercept nothing to explain.</summary>
    public bool Spans(Grouping groups)
    {
        if (groups.Count > Rank)
        {
            return false;
        }

        var sizes = groups.Sizes();
        var sharedDimensions = _directions.Sum(direction => groups.Sums(direction).Select((sum, group) => sum * sum / sizes[group]).Sum());
        return sharedDimensions > groups.Count - Tolerance;
    }

    private static double Length(double[] vector) => Math.Sqrt(Dense.Dot(vector, vector));

    /// <summary>Substitutes forward through R'. An aliased column gives no equation: its weight follows from those before it.</summary>
    private (double[] OnBasis, double[] Estimable) Solve(IReadOnlyList<double> weights)
    {
        var (onBasis, estimable, known) = (new double[Rank], weights.ToArray(), 0);
        foreach (var (j, (coordinates, isAliased)) in _columns.Index())
        {
            var implied = Dense.Dot(onBasis.AsSpan(0, known), coordinates);
            if (!isAliased)
            {
                onBasis[known++] = (weights[j] - implied) / coordinates[^1];
            }
            else if (Math.Abs(weights[j] - implied) > Tolerance * Length(onBasis) * Length(coordinates))
            {
                estimable[j] = implied;
            }
        }

        return (onBasis, estimable);
    }
}
