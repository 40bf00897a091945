namespace Empalign.Core.Curves;

/// <summary>Checks on the arrays that the library's users pass in.</summary>
internal static class CurveChecks
{
    public static void ThrowIfNotFinite(ReadOnlySpan<double> values, string name)
    {
        for (var i = 0; i < values.Length; i++)
        {
            if (!double.IsFinite(values[i]))
            {
                throw new ArgumentException($"Element {i} is {values[i]}, but every element must be finite.", name);
            }
        }
    }

    public static void ThrowIfNotCurve(ReadOnlySpan<double> values, string name)
    {
        if (values.Length < 2)
        {
            throw new ArgumentException($"A curve needs at least 2 points, but this has {values.Length}.", name);
        }

        ThrowIfNotFinite(values, name);
    }
}
