using Empalign.Core.Curves;

namespace Empalign.Core.Timing;

/// <summary>A target's and a perceiver's ratings of one stimulus, at the same equally spaced times.</summary>
public sealed class RatedPair
{
    /// <summary>Copies the ratings. NaN is a missing sample, and a long run of them is a gap, which carries no evidence.</summary>
    /// <param name="target">The target's ratings, of which at least two are not missing.</param>
    /// <param name="perceiver">The perceiver's, likewise.</param>
    /// <param name="stepSeconds">The time between samples.</param>
    /// <exception cref="ArgumentException">The ratings differ in length, are infinite or too few, or the step is not positive.</exception>
    public RatedPair(ReadOnlySpan<double> target, ReadOnlySpan<double> perceiver, double stepSeconds)
    {
        if (perceiver.Length != target.Length)
        {
            throw new ArgumentException($"The target has {target.Length} samples but the perceiver has {perceiver.Length}.", nameof(perceiver));
        }

        if (!(double.IsFinite(stepSeconds) && stepSeconds > 0))
        {
            throw new ArgumentOutOfRangeException(nameof(stepSeconds), stepSeconds, "The step must be finite and above 0.");
        }

        Target = Present(target.ToArray(), stepSeconds, nameof(target));
        Perceiver = Present(perceiver.ToArray(), stepSeconds, nameof(perceiver));
        Grid = new Grid(0, (target.Length - 1) * stepSeconds, target.Length);
    }

    internal Ratings Target { get; }

    internal Ratings Perceiver { get; }

    internal Grid Grid { get; }

    private static Ratings Present(double[] values, double stepSeconds, string name)
    {
        var present = values.Index().Where(sample => !double.IsNaN(sample.Item)).ToList();
        var ratings = new Ratings([.. present.Select(sample => sample.Index * stepSeconds)], [.. present.Select(sample => sample.Item)]);
        CurveChecks.ThrowIfNotCurve(ratings.Values, name);
        return ratings;
    }
}
