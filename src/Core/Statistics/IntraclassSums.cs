using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Empalign.Core.Statistics;

/// <summary>
/// The variances of items, raters and what is left, in a table that is read one rater at a time and may have holes.
/// They are Henderson's method III, which on a complete table is the two-way analysis of variance. An estimate can be negative.
/// </summary>
internal sealed class IntraclassSums(int itemCount)
{
    private const int MostSweeps = 1000;
    private const double SettledShare = 1e-13;

    private readonly int[] _itemCounts = new int[itemCount];
    private readonly double[] _itemMeans = new double[itemCount];

    // For each item, the sum of its values less their raters' means.
    private readonly double[] _centredSums = new double[itemCount];

    // The items that each rater has, as runs of neighbours. A rater's runs end where the next one's begin.
    private readonly List<(int First, int End)> _runs = [];
    private readonly List<int> _runEnds = [];
    private double _squaresWithinItems;
    private double _squaresWithinRaters;

    /// <summary>Those with a value.</summary>
    public int RaterCount => _runEnds.Count;

    /// <summary>Those with a value.</summary>
    public int ItemCount => _itemCounts.Count(count => count > 0);

    public long ValueCount { get; private set; }

    /// <summary>Takes in one rater's value for each item, with NaN for none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<double> values)
    {
        double sum = 0;
        var count = 0;
        foreach (var value in values)
        {
            sum += double.IsNaN(value) ? 0 : value;
            count += double.IsNaN(value) ? 0 : 1;
        }

        if (count == 0)
        {
            return;
        }

        var mean = sum / count;
        for (var item = 0; item < values.Length; item++)
        {
            var first = item;
            for (; item < values.Length && !double.IsNaN(values[item]); item++)
            {
                var (centred, step) = (values[item] - mean, values[item] - _itemMeans[item]);
                _centredSums[item] += centred;
                _squaresWithinRaters += centred * centred;
                _itemMeans[item] += step / ++_itemCounts[item];
                _squaresWithinItems += step * (values[item] - _itemMeans[item]);
            }

            if (item > first)
            {
                _runs.Add((first, item));
            }
        }

        _runEnds.Add(_runs.Count);
        ValueCount += count;
    }

    /// <summary>Null when the values are too few to tell the three apart.</summary>
    public (double Item, double Rater, double Residual)? Variances()
    {
        var residualDf = ValueCount - ItemCount - RaterCount + 1;
        if (residualDf <= 0 || RaterCount == 0)
        {
            return null;
        }

        // The mean square within raters estimates item + residual, and that within items, rater + residual.
        var residual = Math.Max(0, _squaresWithinRaters - SquaresOfItems()) / residualDf;
        return ((_squaresWithinRaters / (ValueCount - RaterCount)) - residual, (_squaresWithinItems / (ValueCount - ItemCount)) - residual, residual);
    }

    /// <summary>The sum of squares that the items explain beyond the raters. The two are fitted in turn; a complete table settles at once.</summary>
    private double SquaresOfItems()
    {
        var effects = new double[itemCount];
        double explained = 0;
        for (var sweep = 0; sweep < MostSweeps; sweep++)
        {
            var (before, absorbed) = (explained, AbsorbedByRaters(effects));
            explained = 0;
            for (var item = 0; item < itemCount; item++)
            {
                effects[item] = _itemCounts[item] == 0 ? 0 : (_centredSums[item] + absorbed[item]) / _itemCounts[item];
                explained += effects[item] * _centredSums[item];
            }

            if (explained - before <= SettledShare * _squaresWithinRaters)
            {
                break;
            }
        }

        return explained;
    }

    /// <summary>For each item, the sum over its raters of the mean effect of their items, which centring took out of its values.</summary>
    private double[] AbsorbedByRaters(double[] effects)
    {
        var sumsBefore = new double[itemCount + 1];
        for (var item = 0; item < itemCount; item++)
        {
            sumsBefore[item + 1] = sumsBefore[item] + effects[item];
        }

        var changes = new double[itemCount + 1];
        for (var rater = 0; rater < RaterCount; rater++)
        {
            var runs = CollectionsMarshal.AsSpan(_runs)[(rater == 0 ? 0 : _runEnds[rater - 1]).._runEnds[rater]];
            double sum = 0, count = 0;
            foreach (var (first, end) in runs)
            {
                sum += sumsBefore[end] - sumsBefore[first];
                count += end - first;
            }

            foreach (var (first, end) in runs)
            {
                changes[first] += sum / count;
                changes[end] -= sum / count;
            }
        }

        for (var item = 1; item < itemCount; item++)
        {
            changes[item] += changes[item - 1];
        }

        return changes;
    }
}
