using Empalign.Input.Curves;

namespace Empalign.Input.Repeats;

/// <summary>One try or sitting among the samples that carry one perceiver's and one stimulus's name, in the order of the file.</summary>
/// <param name="Name">The marker's value, or the number of the try.</param>
/// <param name="Times">Never empty.</param>
/// <param name="Values">One for each time.</param>
internal sealed record Occasion(string Name, double[] Times, double[] Values)
{
    public double Start { get; } = Times.Min();

    public double End { get; } = Times.Max();
}

/// <summary>How a curve falls into several ratings.</summary>
/// <param name="Marker">What tells them apart. Null if only the time does, by starting again.</param>
/// <param name="Occasions">At least two, the earliest first.</param>
/// <param name="IsCertain">False if they may as well be consecutive parts of one rating.</param>
internal sealed record OccasionSplit(Marker? Marker, IReadOnlyList<Occasion> Occasions, bool IsCertain)
{
    /// <summary>False if it is too doubtful even for --keep to choose from.</summary>
    public bool IsKeptFrom { get; init; } = true;
}

/// <summary>A curve, and the several ratings that it holds.</summary>
internal sealed record Repeat(RawCurve Curve, OccasionSplit Split);
