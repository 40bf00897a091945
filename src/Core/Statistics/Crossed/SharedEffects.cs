using CSparse.Double;

namespace Empalign.Core.Statistics.Crossed;

/// <summary>
/// The last step of the elimination. With A the shared columns' cross-products after the other two, M the map from unknowns to columns, and
/// Θ the root of each unknown's variance ratio, it factors S = ΘM'AMΘ + I. A fixed effect has Θ = 1 and no share of I.
/// </summary>
internal sealed class SharedEffects(CrossedDesign design)
{
    // A slope at a variance of 0 is then a ratio of two tiny numbers, each with all its digits.
    private const double LeastRatio = 1e-40;

    private readonly SharedSystem _system = design.Shared;
    private readonly double[] _roots = new double[design.Shared.Size];
    private readonly double[] _scaled = new double[design.Shared.Pattern.NonZerosCount];
    private readonly double[] _values = new double[design.Shared.Pattern.NonZerosCount];
    private SparseFactor? _factor;

    /// <summary>Ω = MΘS⁻¹ΘM', the covariance of the shared columns' effects given the data, over σ². It fills both halves of the envelope.</summary>
    public double[] Covariance { get; } = new double[design.Envelope.Length];

    /// <summary>The derivative of log |S| by each entry in the lower half of A.</summary>
    public double[] Sensitivity { get; } = new double[design.Envelope.Length];

    /// <summary>Returns log |S|, or NaN if S cannot be factored.</summary>
    public double Factor(double[] products, double[] ratios)
    {
        foreach (var (unknown, term) in _system.TermOf.Index())
        {
            _roots[unknown] = term == SharedSystem.Fixed ? 1 : Math.Sqrt(Math.Max(ratios[term], LeastRatio));
        }

        var (starts, rows) = (_system.Pattern.ColumnPointers, _system.Pattern.RowIndices);
        _system.FromCells.Multiply(products, _scaled);
        for (var column = 0; column < _system.Size; column++)
        {
            for (var entry = starts[column]; entry < starts[column + 1]; entry++)
            {
                _values[entry] = _scaled[entry] *= _roots[rows[entry]] * _roots[column];
            }

            _values[starts[column + 1] - 1] += _system.TermOf[column] == SharedSystem.Fixed ? 0 : 1;
        }

        _factor = SparseFactor.Of(new SparseMatrix(_system.Size, _system.Size, _values, rows, starts), _system.Order);
        return _factor?.LogDeterminant ?? double.NaN;
    }

    /// <summary>Ω times a vector of the shared columns.</summary>
    public double[] Solve(double[] sums)
    {
        var right = new double[_system.Size];
        foreach (var (column, unknowns) in _system.UnknownsOf.Index())
        {
            foreach (var unknown in unknowns)
            {
                right[unknown] += _roots[unknown] * sums[column];
            }
        }

        var solution = _factor!.Solve(right);
        return Array.ConvertAll(_system.UnknownsOf, unknowns => unknowns.Sum(unknown => _roots[unknown] * solution[unknown]));
    }

    /// <summary>Adds the derivative of log |S| by each shared term's ratio, and sets <see cref="Covariance"/> and <see cref="Sensitivity"/>.</summary>
    public void Differentiate(double[] traces)
    {
        var (starts, rows) = (_system.Pattern.ColumnPointers, _system.Pattern.RowIndices);
        var inverse = _factor!.InverseOnPattern();
        var diagonal = new double[_system.Size];
        for (var column = 0; column < _system.Size; column++)
        {
            for (var entry = starts[column]; entry < starts[column + 1]; entry++)
            {
                var (row, product) = (rows[entry], inverse[entry] * _scaled[entry]);
                diagonal[column] += product;
                diagonal[row] += row == column ? 0 : product;
                inverse[entry] *= (row == column ? 1 : 2) * _roots[row] * _roots[column];
            }
        }

        // That is the diagonal of S⁻¹(S − I).
        foreach (var (unknown, term) in _system.TermOf.Index().Where(unknown => unknown.Item != SharedSystem.Fixed))
        {
            traces[term] += diagonal[unknown] / (_roots[unknown] * _roots[unknown]);
        }

        _system.FromCells.TransposeMultiply(inverse, Sensitivity);
        Mirror();
    }

    private void Mirror()
    {
        var envelope = design.Envelope;
        foreach (var (row, column) in _system.Touched)
        {
            var value = Sensitivity[envelope.At(row, column)] / (row == column ? 1 : 2);
            Covariance[envelope.At(row, column)] = value;
            if (row < envelope.CellCount || column >= envelope.CellCount)
            {
                Covariance[envelope.At(column, row)] = value;
            }
        }
    }
}
