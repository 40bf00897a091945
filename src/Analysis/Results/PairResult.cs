using Empalign.Analysis.Studies;
using Empalign.Core.Alignment;

namespace Empalign.Analysis.Results;

/// <summary>Everything computed for one perceiver and one stimulus.</summary>
/// <param name="Index">The perceiver's place among the stimulus's responses.</param>
/// <param name="Key">The rating.</param>
/// <param name="Coverage">Null when there is no target to cover.</param>
/// <param name="UnalignedR">The plain correlation, whether or not method none was asked for. Null when the pair was not aligned.</param>
/// <param name="Settings">One result for each of the stimulus's settings, in their order.</param>
/// <param name="Overshoots">Whether the perceiver's smoothed curve swings far outside their ratings.</param>
internal sealed record PairResult(
    int Index, RatingKey Key, double? Coverage, double? UnalignedR, IReadOnlyList<SettingResult> Settings, bool Overshoots = false);

/// <summary>One row of alignments.csv.</summary>
/// <param name="Status">Only <see cref="PairStatus.Ok"/> enters the statistics.</param>
/// <param name="Outcome">Present, and finite, exactly when the status is ok or negative_r.</param>
/// <param name="Chance">Present when there is an outcome and the run has surrogates.</param>
/// <param name="Failure">The reason, when the status is failed.</param>
internal sealed record SettingResult(PairStatus Status, AlignmentOutcome? Outcome = null, Chance? Chance = null, string? Failure = null);

/// <summary>The chance level of one alignment.</summary>
/// <param name="MeanZ">The mean Fisher z of the surrogates.</param>
/// <param name="P">The share of the surrogates, the real curve among them, whose r is at least the observed one.</param>
internal readonly record struct Chance(double MeanZ, double P);
