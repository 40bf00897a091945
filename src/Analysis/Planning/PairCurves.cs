namespace Empalign.Analysis.Planning;

/// <summary>A pair's two curves on the grid, before alignment.</summary>
/// <param name="Target">What the perceiver is aligned to.</param>
/// <param name="Observed">The perceiver's curve.</param>
/// <param name="Swings">Whether R's spline swings far outside the perceiver's ratings.</param>
internal sealed record PairCurves(double[] Target, double[] Observed, bool Swings = false);
