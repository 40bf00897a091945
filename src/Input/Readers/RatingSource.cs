namespace Empalign.Input.Readers;

/// <summary>One curve that a program holds in memory.</summary>
/// <param name="Perceiver">Null for a target.</param>
/// <param name="Stimulus">What was rated.</param>
/// <param name="Times">In any order. They are copied.</param>
/// <param name="Values">One for each time. NaN is missing.</param>
internal sealed record MemoryCurve(string? Perceiver, string Stimulus, IReadOnlyList<double> Times, IReadOnlyList<double> Values);

/// <summary>Where the targets' or the perceivers' ratings come from: a path, or memory.</summary>
internal sealed class RatingSource
{
    private RatingSource(string? path, IReadOnlyList<MemoryCurve>? curves) => (Path, Curves) = (path, curves);

    /// <summary>A file, a folder or a glob. Null for ratings in memory.</summary>
    public string? Path { get; }

    /// <summary>Null for a path.</summary>
    public IReadOnlyList<MemoryCurve>? Curves { get; }

    public static RatingSource FromPath(string path) => new(path, null);

    public static RatingSource FromMemory(IReadOnlyList<MemoryCurve> curves) => new(null, curves);
}
