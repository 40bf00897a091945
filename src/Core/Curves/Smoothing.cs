namespace Empalign.Core.Curves;

/// <summary>How samples become a curve: R's smoothing spline, with its own knot rule unless a spacing is given, or straight lines.</summary>
internal readonly record struct Smoothing(bool Spline, double? KnotSpacingSeconds = null);
