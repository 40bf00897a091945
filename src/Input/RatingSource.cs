// These two belong to the Engine's public face, and stand here because this project reads them.
namespace Empalign.Engine;

/// <summary>Where the targets' or the perceivers' ratings come from.</summary>
public sealed class RatingSource
{
    private RatingSource(string? path, IReadOnlyList<RatingCurve>? curves) => (Path, Curves) = (path, curves);

    /// <summary>For targets alone: each perceiver is aligned to the mean of the others.</summary>
    public static RatingSource Consensus { get; } = new(null, null);

    /// <summary>A file, a folder or a glob.</summary>
    internal string? Path { get; }

    internal IReadOnlyList<RatingCurve>? Curves { get; }

    internal bool IsConsensus => this == Consensus;

    /// <summary>A file, a folder or a glob, in any layout that the program reads.</summary>
    public static RatingSource FromPath(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        return new RatingSource(path, null);
    }

    /// <summary>Ratings in memory. They are checked as a file's are.</summary>
    public static RatingSource FromCurves(IEnumerable<RatingCurve> curves) => new(null, [.. curves]);
}

/// <summary>One person's samples for one stimulus, in any order.</summary>
public sealed record RatingCurve
{
    /// <summary>Who rated. Null for a target's own rating.</summary>
    public string? Perceiver { get; init; }

    /// <summary>What was rated.</summary>
    public required string Stimulus { get; init; }

    /// <summary>The occasion, where a perceiver rates a stimulus more than once. All the perceivers' curves have one, or none. No target does.</summary>
    public string? Session { get; init; }

    /// <summary>The time of each sample.</summary>
    public required IReadOnlyList<double> TimesSeconds { get; init; }

    /// <summary>The rating at each of those times. NaN is a missing sample.</summary>
    public required IReadOnlyList<double> Values { get; init; }
}
