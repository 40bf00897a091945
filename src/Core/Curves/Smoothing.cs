namespace Empalign.Core.Curves;

// run.db stores this as JSON, where a missing property is false or null.

/// <summary>How a study's samples become curves.</summary>
/// <param name="Spline">R's smoothing spline, or else straight lines.</param>
/// <param name="KnotSpacingSeconds">Null for R's own knot rule.</param>
/// <param name="Refits">Whether a spline that swings off its samples' scale is smoothed further. R's is not.</param>
public readonly record struct Smoothing(bool Spline, double? KnotSpacingSeconds = null, bool Refits = false)
{
    /// <summary>R's spline, refitted where it swings.</summary>
    public static Smoothing Default { get; } = new(Spline: true, Refits: true);
}
