namespace Empalign.Report.Html;

/// <summary>Evenly spaced choices, for when the page has no room for everything.</summary>
internal static class Spread
{
    /// <summary>
    /// At most <paramref name="most"/> of the indices below <paramref name="count"/>, rising, with both ends among them. Page/data.js repeats the
    /// rule.
    /// </summary>
    public static int[] Indices(int count, int most)
    {
        var indices = new int[Math.Min(count, most)];
        for (var i = 1; i < indices.Length; i++)
        {
            indices[i] = (int)((long)i * (count - 1) / (indices.Length - 1));
        }

        return indices;
    }

    public static List<T> Of<T>(IReadOnlyList<T> items, int most) => [.. Indices(items.Count, most).Select(index => items[index])];

    /// <summary>A curve's values at <see cref="Indices"/>.</summary>
    public static double[] Thin(double[] curve, int most) =>
        curve.Length <= most ? curve : Array.ConvertAll(Indices(curve.Length, most), index => curve[index]);
}
