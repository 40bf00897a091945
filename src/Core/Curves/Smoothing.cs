namespace Empalign.Core.Curves;

/// <summary>How samples become a curve. run.db stores it as JSON, where a missing property is false or null.</summary>
/// <param name="Spline">R's smoothing spline, or else straight lines.</param>
/// <param name="KnotSpacingSeconds">Null for R's own knot rule.</param>
/// <param name="Refits">Whether a spline that swings off its samples' scale is smoothed further. R's is not.</param>
internal readonly record struct Smoothing(bool Spline, double? KnotSpacingSeconds = null, bool Refits = false)
{
    public static Smoothing Default { get; } = new(Spline: true, Refits: true);
}
