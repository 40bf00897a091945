using Empalign.Input.Curves;

namespace Empalign.Input.Audit;

/// <summary>How alike the curves of some groups are. People who saw the same thing agree, and those who saw different things do not.</summary>
internal sealed class Agreement
{
    private const int Points = 48;

    /// <summary>By how much one mean correlation must exceed another to tell.</summary>
    private const double ClearGap = 0.25;

    /// <summary>Each curve that moves, at even steps from its start to its end, centred and of length 1.</summary>
    private readonly Dictionary<RawCurve, double[]> _shapes = [];

    /// <summary>Takes curves that are sorted.</summary>
    public Agreement(IEnumerable<RawCurve> curves)
    {
        foreach (var curve in curves.Where(curve => curve.Count >= RawCurve.FewestJudged))
        {
            var shape = new double[Points];
            for (var point = 0; point < Points; point++)
            {
                var found = curve.Times.BinarySearch(curve.Times[0] + (curve.Duration * point / (Points - 1)));
                shape[point] = curve.Values[found >= 0 ? found : ~found - 1];
            }

            var mean = shape.Average();
            var length = Math.Sqrt(shape.Sum(value => (value - mean) * (value - mean)));
            if (shape.Min() < shape.Max())
            {
                _shapes[curve] = Array.ConvertAll(shape, value => (value - mean) / length);
            }
        }
    }

    /// <summary>False if either is NaN.</summary>
    public static bool IsClearlyBelow(double correlation, double other) => correlation < Math.Min(other - ClearGap, 0.75 * other) && other > ClearGap;

    /// <summary>The mean correlation of two curves of one group, and that of two curves of different groups. NaN where there are too few.</summary>
    public (double Within, double Between) Of(IEnumerable<IEnumerable<RawCurve>> groups)
    {
        var shapes = groups.Select(group => group.Where(_shapes.ContainsKey).Select(curve => _shapes[curve]).ToList()).ToList();
        var (all, each) = (Pairs([.. shapes.SelectMany(group => group)]), shapes.ConvertAll(Pairs));
        var (total, count) = (each.Sum(pairs => pairs.Total), each.Sum(pairs => pairs.Count));
        return (count > 1 ? total / count : double.NaN, all.Count > count ? (all.Total - total) / (all.Count - count) : double.NaN);
    }

    /// <summary>
    /// Whether the groups agree less with each other than they would if all had seen the same thing. Two groups would then correlate by the
    /// root of the product of their own agreements, so a group that is merely noisier does not differ.
    /// </summary>
    public bool Differ(IReadOnlyList<IEnumerable<RawCurve>> groups)
    {
        var (within, between) = Of(groups);
        var sizes = groups.Select(group => (double)group.Count(_shapes.ContainsKey)).ToList();
        var own = groups.Select(group => Of([group]).Within).Select(agreement => double.IsNaN(agreement) ? within : agreement);
        var loadings = own.Zip(sizes, (agreement, size) => size * Math.Sqrt(Math.Max(0, agreement))).ToList();
        return IsClearlyBelow(between, CrossProducts(loadings) / CrossProducts(sizes));

        static double CrossProducts(List<double> values) => Math.Pow(values.Sum(), 2) - values.Sum(value => value * value);
    }

    /// <summary>The squared length of the shapes' sum is their count plus twice the sum of their correlations.</summary>
    private static (double Total, double Count) Pairs(List<double[]> shapes)
    {
        var sum = new double[Points];
        foreach (var shape in shapes)
        {
            for (var point = 0; point < Points; point++)
            {
                sum[point] += shape[point];
            }
        }

        return ((sum.Sum(value => value * value) - shapes.Count) / 2, shapes.Count * (shapes.Count - 1) / 2.0);
    }
}
