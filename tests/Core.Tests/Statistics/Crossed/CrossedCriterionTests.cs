using Empalign.Core.Statistics.Crossed;
using MathNet.Numerics.LinearAlgebra;

namespace Empalign.Core.Tests.Statistics.Crossed;

/// <summary>Holds the three eliminations to the criterion as docs/solver.md defines it, with V formed whole.</summary>
public class CrossedCriterionTests
{
    [Theory]
    [InlineData(7, 4, new[] { 0.3, 0.5, 0.2, 0.7, 0.4 })]
    [InlineData(4, 7, new[] { 0.3, 0.5, 0.2, 0.7, 0.4 })]
    [InlineData(7, 4, new[] { 2, 0, 0, 0.1, 0 })]
    public void The_criterion_and_its_gradient_are_the_dense_ones(int perceivers, int stimuli, double[] ratios)
    {
        var random = new Random(1);
        var (design, x, sameGroup) = Draw(perceivers, stimuli, withPairs: true, random);
        var y = Vector<double>.Build.Dense(x.RowCount, _ => random.NextDouble());

        var point = new CrossedCriterion(design, [.. y]).At(ratios, withInformation: false);

        var v = sameGroup.Zip(ratios).Aggregate(Matrix<double>.Build.DenseIdentity(x.RowCount), (sum, term) => sum + (term.Second * term.First));
        var weighted = v.Solve(x);
        var information = x.Transpose() * weighted;
        var p = v.Inverse() - (weighted * information.Solve(weighted.Transpose()));
        var (py, df) = (p * y, x.RowCount - x.ColumnCount);
        var variance = y * py / df;
        var slope = Vector<double>.Build.Dense(design.Basis.OnBasis([0, 0, 1]));
        Assert.Equal(Math.Log(v.Determinant() * information.Determinant()) + (df * (1 + Math.Log(2 * Math.PI * variance))), point.Value, 1e-9);
        Assert.All(sameGroup, (zz, k) => Assert.Equal((p * zz).Trace() - (py * zz * py / variance), point.Gradient[k], 1e-9));
        Assert.Equal(information.Solve(y * weighted)[2], slope * Vector<double>.Build.Dense(point.Coefficients), 1e-12);
        Assert.Equal(variance * information.Inverse()[2, 2], slope * Matrix<double>.Build.DenseOfRowArrays(point.Covariance) * slope, 1e-12);
    }

    [Theory]
    [InlineData(7, 4, new[] { 0.3, 0.5, 0.2, 0.7, 0.4 })]
    [InlineData(4, 7, new[] { 0.3, 0, 0.2, 0.7, 0.4 })]
    [InlineData(7, 4, new[] { 0.6, 0.5, 0, 0.1 })]
    public void Rows_with_weights_of_either_sign_give_the_dense_projection(int perceivers, int stimuli, double[] variances)
    {
        const double FixedPrecision = 0.05;
        var random = new Random(2);
        var (design, x, sameGroup) = Draw(perceivers, stimuli, withPairs: variances.Length == 5, random);
        double[] weights = [.. Enumerable.Range(0, x.RowCount).Select(row => row % 6 == 0 ? -0.1 : 0.2 + random.NextDouble())];
        var y = Vector<double>.Build.Dense(x.RowCount, _ => random.NextDouble());
        var equations = new WeightedEquations(design, FixedPrecision);
        var projected = new double[x.RowCount];

        Assert.True(double.IsFinite(equations.Factor(variances, weights)));
        var traces = equations.Traces();
        var coefficients = equations.Project([.. y], projected);

        // With a prior, the fixed effects are one more random term.
        var q = Matrix<double>.Build.DenseOfColumnArrays(design.Basis.Directions);
        var v = Matrix<double>.Build.DenseOfDiagonalArray(Array.ConvertAll(weights, weight => 1 / weight)) + (q * q.Transpose() / FixedPrecision);
        var p = sameGroup.Zip(variances).Aggregate(v, (sum, term) => sum + (term.Second * term.First)).Inverse();
        Assert.All(p * y, (value, row) => Assert.Equal(value, projected[row], 1e-10));
        Assert.All(p.Diagonal(), (value, row) => Assert.Equal(value, equations.Diagonal[row], 1e-10));
        Assert.Equal([.. sameGroup.Select(zz => (p * zz).Trace()), p.Trace()], traces, (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.All(q.Transpose() * p * y / FixedPrecision, (value, a) => Assert.Equal(value, coefficients[a], 1e-9));
    }

    /// <summary>An unbalanced design with two sessions, its X, and each term's ZZ'.</summary>
    private static (CrossedDesign Design, Matrix<double> X, Matrix<double>[] SameGroup) Draw(int perceivers, int stimuli, bool withPairs, Random random)
    {
        List<(int Perceiver, int Stimulus, int Session)> rows =
        [
            .. from perceiver in Enumerable.Range(0, perceivers)
               from stimulus in Enumerable.Range(0, stimuli)
               from session in Enumerable.Range(0, 2)
               where random.NextDouble() < 0.7
               select (perceiver, stimulus, session),
        ];
        Grouping By(Func<(int Perceiver, int Stimulus, int Session), int> key) => Grouping.By(rows.Count, row => key(rows[row]));
        var (byPerceiver, byStimulus) = (By(row => row.Perceiver), By(row => row.Stimulus));
        RandomTerm[] terms =
        [
            new(Nesting.Perceiver, byPerceiver),
            new(Nesting.Stimulus, byStimulus),
            new(Nesting.Perceiver, byPerceiver.Cross(By(row => row.Session))),
            new(Nesting.Stimulus, byStimulus.Cross(By(row => row.Perceiver % 2))),
            new(Nesting.Pair, byPerceiver.Cross(byStimulus)),
        ];
        terms = withPairs ? terms : terms[..^1];
        var x = Matrix<double>.Build.DenseOfRowArrays(rows.Select(row => new double[] { 1, row.Session, row.Perceiver * row.Perceiver }));
        var sameGroup = Array.ConvertAll(terms, term =>
            Matrix<double>.Build.Dense(rows.Count, rows.Count, (i, j) => term.Groups.GroupOf[i] == term.Groups.GroupOf[j] ? 1 : 0));
        return (CrossedDesign.Of(new FixedBasis(x.ToColumnArrays()), byPerceiver, byStimulus, terms), x, sameGroup);
    }
}
