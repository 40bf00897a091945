using System.Runtime.InteropServices;

namespace Empalign.Core.Statistics.Crossed;

/// <summary>A division of rows into groups.</summary>
internal sealed class Grouping(int[] groupOf, int count)
{
    /// <summary>By row.</summary>
    public int[] GroupOf => groupOf;

    public int Count => count;

    /// <summary>The groups are numbered as they first appear, so equal divisions have equal numbers.</summary>
    public static Grouping By(int rowCount, Func<int, long> keyOfRow)
    {
        var groupOf = new int[rowCount];
        var groupByKey = new Dictionary<long, int>();
        for (var row = 0; row < rowCount; row++)
        {
            ref var group = ref CollectionsMarshal.GetValueRefOrAddDefault(groupByKey, keyOfRow(row), out var isKnown);
            groupOf[row] = group = isKnown ? group : groupByKey.Count - 1;
        }

        return new Grouping(groupOf, groupByKey.Count);
    }

    /// <summary>The rows that share a group both here and in <paramref name="other"/>.</summary>
    public Grouping Cross(Grouping other) => By(GroupOf.Length, row => ((long)GroupOf[row] * other.Count) + other.GroupOf[row]);

    public bool SameAs(Grouping other) => GroupOf.AsSpan().SequenceEqual(other.GroupOf);

    public int[] Sizes()
    {
        var sizes = new int[Count];
        foreach (var group in GroupOf)
        {
            sizes[group]++;
        }

        return sizes;
    }

    /// <summary>The rows of each group, in order.</summary>
    public ArraySegment<int>[] Members()
    {
        var (rows, sizes) = (new int[GroupOf.Length], Sizes());
        var members = new ArraySegment<int>[Count];
        var next = new int[Count];
        for (int group = 0, start = 0; group < Count; start += sizes[group++])
        {
            members[group] = new ArraySegment<int>(rows, start, sizes[group]);
            next[group] = start;
        }

        for (var row = 0; row < rows.Length; row++)
        {
            rows[next[GroupOf[row]]++] = row;
        }

        return members;
    }

    /// <summary>Z'v: each group's sum of the rows' values.</summary>
    public double[] Sums(ReadOnlySpan<double> values)
    {
        var sums = new double[Count];
        Dense.ScatterAdd(values, GroupOf, sums);
        return sums;
    }
}
