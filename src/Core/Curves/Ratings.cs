namespace Empalign.Core.Curves;

/// <summary>
/// One person's samples for one stimulus: finite, sorted by time and then by value, with missing samples dropped.
/// Times may repeat, and there may be no samples at all.
/// </summary>
internal sealed record Ratings(double[] TimesSeconds, double[] Values)
{
    public static Ratings Empty { get; } = new([], []);

    public int Count => Values.Length;
}
