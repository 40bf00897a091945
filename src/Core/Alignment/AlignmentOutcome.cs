using Empalign.Core.Statistics;

namespace Empalign.Core.Alignment;

/// <summary>What a run keeps of one alignment.</summary>
/// <param name="Lag">How late the perceiver is at each time.</param>
/// <param name="Measures">Its measures.</param>
/// <param name="Sums">The sums of the target (x) and the aligned curve (y), for the mixed models.</param>
/// <param name="TouchesBand">Whether the lag reaches the limit that ν sets. False for the methods that take no ν.</param>
internal sealed record AlignmentOutcome(LagCurve Lag, Measures Measures, RegressionSums Sums, bool TouchesBand);
