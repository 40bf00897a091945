namespace Empalign.ReleaseComparison;

/// <summary>A released program. Its version also names its folder in each check.</summary>
internal sealed record Release(Version Version, BuiltProgram Program)
{
    public static readonly Version First = new(0, 1, 0);

    /// <summary>It brought `bayes`, sessions, models and the refitted spline.</summary>
    public static readonly Version Second = new(0, 2, 0);
}
