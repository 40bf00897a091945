using CsCheck;
using Empalign.Core.Statistics.Crossed;
using Empalign.Core.Tests.Alignment;
using MathNet.Numerics.LinearAlgebra;

namespace Empalign.Core.Tests.Statistics.Crossed;

public class SparseFactorTests
{
    [Fact]
    public void The_determinant_the_solution_and_the_inverse_are_those_of_the_dense_matrix() =>
        Gen.Select(Gen.Int, Gen.Int[0, 25], Gen.Int[1, 3], Gen.Double[0, 0.5]).Check(40, drawn =>
        {
            var (seed, sparseCount, fullCount, density) = drawn;
            var random = new Random(seed);
            List<(int, int)> edges = [.. Pairs(sparseCount).Where(_ => random.NextDouble() < density)];
            var pattern = PatternOf(sparseCount, edges, fullCount);
            var (entries, diagonal) = (new double[pattern.EntryCount], Enumerable.Repeat((double)pattern.Size, pattern.Size).ToArray());
            var dense = Matrix<double>.Build.DenseOfDiagonalArray(diagonal);
            foreach (var (a, b) in edges.Concat(Pairs(pattern.Size).Where(pair => pair.Later >= sparseCount)))
            {
                var (row, column) = (Math.Max(pattern.PlaceOf[a], pattern.PlaceOf[b]), Math.Min(pattern.PlaceOf[a], pattern.PlaceOf[b]));
                entries[pattern.EntryOf(a, b)] = dense[row, column] = dense[column, row] = random.NextDouble();
            }

            var factor = new SparseFactor(pattern);
            double[] right = [.. diagonal.Select(_ => random.NextDouble())];
            double[] solution = [.. right], inverse = new double[pattern.EntryCount];
            var logDeterminant = factor.Factor(entries, diagonal);
            factor.Solve(solution);
            factor.Invert(inverse);

            var expected = dense.Inverse();
            Assert.Equal(dense.Cholesky().DeterminantLn, logDeterminant, 1e-12);
            Assert.All(expected * Vector<double>.Build.Dense(right), (value, i) => Assert.Equal(value, solution[i], 1e-14));
            Assert.All(pattern.Columns, (rows, column) =>
                Assert.All(rows, (row, i) => Assert.Equal(expected[row, column], pattern.Column(inverse, column)[i], 1e-14)));
        });

    [Fact]
    public void A_tree_is_factored_with_no_fill_though_its_root_comes_first()
    {
        var pattern = PatternOf(500, [.. Enumerable.Range(1, 499).Select(node => ((node - 1) / 3, node))], fullCount: 0);

        Assert.Equal(500 + 499, pattern.EntryCount);
    }

    [Fact]
    public void An_unknown_that_shares_an_entry_with_all_others_comes_after_them()
    {
        var pattern = PatternOf(5, [(0, 1), (0, 2), (0, 3), (0, 4), (1, 3), (2, 4)], fullCount: 1);

        Assert.Equal([4, 0, 2, 1, 3, 5], pattern.PlaceOf);
    }

    [Fact]
    public void A_matrix_that_is_not_positive_definite_has_no_finite_determinant() =>
        Assert.False(double.IsFinite(new SparseFactor(PatternOf(2, [(0, 1)], fullCount: 0)).Factor([0, 2, 0], diagonal: [1, 1])));

    private static IEnumerable<(int Earlier, int Later)> Pairs(int count) =>
        Enumerable.Range(0, count).SelectMany(later => Enumerable.Range(0, later), (later, earlier) => (earlier, later));

    private static FactorPattern PatternOf(int count, List<(int, int)> edges, int fullCount)
    {
        List<int>[] neighbours = [.. Enumerable.Range(0, count).Select(unknown => new List<int> { unknown })];
        foreach (var (a, b) in edges)
        {
            neighbours[a].Add(b);
            neighbours[b].Add(a);
        }

        return new FactorPattern(neighbours, fullCount);
    }
}
