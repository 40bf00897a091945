using System.Runtime.CompilerServices;
using Empalign.Core;
using Empalign.Input.Curves;

namespace Empalign.Input.Audit;

/// <summary>
/// How alike some curves are. People who saw the same thing agree, and those who saw different things do not.
/// It holds only the sum of their shapes, whose squared length is their count plus twice the sum of their correlations.
/// </summary>
internal sealed class Agreement
{
    private const int Points = 48;
    private const int MostCurves = 2000;

    /// <summary>By how much one mean correlation must exceed another to tell.</summary>
    private const double ClearGap = 0.25;

    private readonly double[] _sum = new double[Points];
    private double _count;

    /// <summary>Takes curves that are sorted. Those that are short or never move do not count.</summary>
    public Agreement(IEnumerable<RawCurve> curves)
    {
        foreach (var curve in curves)
        {
            Add(curve);
        }
    }

    private double PairCount => _count * (_count - 1) / 2;

    private double CorrelationSum => (Dense.Dot(_sum, _sum) - _count) / 2;

    /// <summary>Enough of the curves to judge a reading by.</summary>
    public static List<RawCurve> Sample(CurveSet set) => [.. set.Curves.Where(curve => curve.Count > 0).Take(MostCurves)];

    /// <summary>False if either is NaN.</summary>
    public static bool IsClearlyBelow(double correlation, double other) => correlation < Math.Min(other - ClearGap, 0.75 * other) && other > ClearGap;

    /// <summary>The mean correlation of two curves of one group. NaN if there are too few.</summary>
    public static double Within(IEnumerable<Agreement> groups)
    {
        double sum = 0, count = 0;
        foreach (var group in groups)
        {
            (sum, count) = (sum + group.CorrelationSum, count + group.PairCount);
        }

        return count > 1 ? sum / count : double.NaN;
    }

    /// <summary>The mean correlation of two curves of different groups. NaN if there are none.</summary>
    public static double Between(IEnumerable<Agreement> groups)
    {
        var earlier = new Agreement([]);
        double sum = 0, count = 0;
        foreach (var group in groups)
        {
            (sum, count) = (sum + Dense.Dot(earlier._sum, group._sum), count + (earlier._count * group._count));
            earlier.Add(group._sum, group._count);
        }

        return sum / count;
    }

    /// <summary>
    /// Whether the groups agree less with each other than they would if all had seen the same thing. Two groups would then correlate by the
    /// root of the product of their own agreements, so a group that is merely noisier does not differ.
    /// </summary>
    public static bool Differ(IEnumerable<IEnumerable<RawCurve>> curves)
    {
        var groups = curves.Select(group => new Agreement(group)).ToList();
        var pooled = Within(groups);
        var loadings = groups.ConvertAll(group => group._count * Math.Sqrt(Math.Max(0, group.PairCount > 1 ? Within([group]) : pooled)));
        return IsClearlyBelow(Between(groups), CrossProducts(loadings) / CrossProducts(groups.ConvertAll(group => group._count)));

        static double CrossProducts(List<double> values) => Math.Pow(values.Sum(), 2) - values.Sum(value => value * value);
    }

    /// <summary>Whether the groups agree within themselves and not with each other, or each has a length of its own.</summary>
    public static bool SawDifferentThings(List<List<RawCurve>> groups)
    {
        var lengths = groups.ConvertAll(group => (group.Count, Least: group.Min(curve => curve.Duration), Most: group.Max(curve => curve.Duration)));
        var endTogether = lengths.TrueForAll(length => length.Count > 1 && length.Most - length.Least < SpanAudit.SmallestShiftSeconds);
        var spread = lengths.Max(length => length.Least) - lengths.Min(length => length.Most);
        return Differ(groups) || (endTogether && spread > Math.Max(SpanAudit.SmallestShiftSeconds, 0.05 * lengths[0].Most));
    }

    /// <summary>Its shape is the curve at even steps from its start to its end, centred and of length 1.</summary>
    [MethodImpl(HotPath.Optimised)]
    private void Add(RawCurve curve)
    {
        if (curve.Count < RawCurve.FewestJudged)
        {
            return;
        }

        Span<double> shape = stackalloc double[Points];
        var (mean, moves) = (0.0, false);
        for (var point = 0; point < Points; point++)
        {
            var found = curve.Times.BinarySearch(curve.Times[0] + (curve.Duration * point / (Points - 1)));
            shape[point] = curve.Values[found >= 0 ? found : ~found - 1];
            (mean, moves) = (mean + (shape[point] / Points), moves || shape[point] != shape[0]);
        }

        foreach (ref var value in shape)
        {
            value -= mean;
        }

        if (moves)
        {
            Add(shape, count: 1, scale: 1 / Math.Sqrt(Dense.Dot(shape, shape)));
        }
    }

    [MethodImpl(HotPath.Optimised)]
    private void Add(ReadOnlySpan<double> shapes, double count, double scale = 1)
    {
        _count += count;
        Dense.AddScaled(scale, shapes, _sum);
    }
}
