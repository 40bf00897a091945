namespace Empalign.Core.Timing;

/// <summary>How late one perceiver is on an average stimulus.</summary>
/// <param name="PairCount">The ratings that it rests on.</param>
/// <param name="Lag">Null when nothing can be said.</param>
/// <param name="Doubt">Why the lag is missing or should not be trusted.</param>
public readonly record struct RaterLag(int PairCount, LagInterval? Lag, LagDoubt Doubt);

/// <summary>Why the ratings cannot tell a perceiver's lag. The numbers are stored in run.db.</summary>
public enum LagDoubt
{
    /// <summary>They can.</summary>
    None,

    /// <summary>The perceiver has no usable rating, and so no lag.</summary>
    NoRating,

    /// <summary>The perceiver's ratings, or their targets', hardly move. A lag is then mostly that of the other perceivers.</summary>
    TooLittleMovement,

    /// <summary>Nothing shows that the perceiver follows the targets. The lag is mostly that of the other perceivers.</summary>
    NotFollowing,

    /// <summary>Nothing shows that anyone in the study follows the targets, so nobody has a lag.</summary>
    NobodyFollowing,

    /// <summary>The lag is so near ν that the limit may distort it. A larger ν would tell.</summary>
    NearLimit,
}
