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
        var x = Matrix<double>.Build.DenseOfRowArrays(rows.Select(row => new double[] { 1, row.Session, row.Perceiver * row.Perceiver }));
        var y = Vector<double>.Build.Dense(rows.Count, _ => random.NextDouble());
        var basis = new FixedBasis(x.ToColumnArrays());

        var point = new CrossedCriterion(CrossedDesign.Of(basis, byPerceiver, byStimulus, terms), [.. y]).At(ratios, withInformation: false);

        var sameGroup = Array.ConvertAll(terms, term =>
            Matrix<double>.Build.Dense(rows.Count, rows.Count, (i, j) => term.Groups.GroupOf[i] == term.Groups.GroupOf[j] ? 1 : 0));
        var v = sameGroup.Zip(ratios).Aggregate(Matrix<double>.Build.DenseIdentity(rows.Count), (sum, term) => sum + (term.Second * term.First));
        var weighted = v.Solve(x);
        var information = x.Transpose() * weighted;
        var p = v.Inverse() - (weighted * information.Solve(weighted.Transpose()));
        var (py, df) = (p * y, rows.Count - x.ColumnCount);
        var variance = y * py / df;
        var slope = Vector<double>.Build.Dense(basis.OnBasis([0, 0, 1]));
        Assert.Equal(Math.Log(v.Determinant() * information.Determinant()) + (df * (1 + Math.Log(2 * Math.PI * variance))), point.Value, 1e-9);
        Assert.All(sameGroup, (zz, k) => Assert.Equal((p * zz).Trace() - (py * zz * py / variance), point.Gradient[k], 1e-9));
        Assert.Equal(information.Solve(y * weighted)[2], slope * Vector<double>.Build.Dense(point.Coefficients), 1e-12);
        Assert.Equal(variance * information.Inverse()[2, 2], slope * Matrix<double>.Build.DenseOfRowArrays(point.Covariance) * slope, 1e-12);
    }
}
