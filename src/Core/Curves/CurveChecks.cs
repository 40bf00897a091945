namespace Empalign.Core.Curves;

/// <summary>Checks on the arrays that the library's users pass in.</summary>
internal static class CurveChecks
{
    public static void ThrowIfNotFinite(ReadOnlySpan<double> values, string name)
    {
        if (values.IndexOfAny(double.NaN, double.PositiveInfinity, double.NegativeInfinity) is >= 0 and var i)
        {
            throw new ArgumentException($"Element {i} is {values[i]}, but every element must be finite.", name);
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

    public static void ThrowIfNotOnOneGrid(ReadOnlySpan<double> target, ReadOnlySpan<double> perceiver, double stepSeconds)
    {
        if (perceiver.Length != target.Length)
        {
            throw new ArgumentException(
                $"The target has {target.Length} points but the perceiver has {perceiver.Length}. Put both on one grid.", nameof(perceiver));
        }

        if (!(double.IsFinite(stepSeconds) && stepSeconds > 0))
        {
            throw new ArgumentOutOfRangeException(nameof(stepSeconds), stepSeconds, "The step must be finite and above 0.");
        }
    }
}
