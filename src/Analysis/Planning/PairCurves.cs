namespace Empalign.Analysis.Planning;

/// <summary>A pair's two curves on the grid, before alignment.</summary>
internal sealed record PairCurves(double[] Target, double[] Observed);
