namespace Empalign.Core.Curves;

/// <summary>One person's samples as a curve on a grid.</summary>
/// <param name="Values">The curve.</param>
/// <param name="Swings">Whether R's spline swings far outside the samples. Under <see cref="Smoothing.Refits"/>, the values are then the refit's.</param>
internal readonly record struct FittedCurve(double[] Values, bool Swings);
