using Empalign.Analysis.Methods;
using Empalign.Analysis.Planning;
using Empalign.Analysis.Studies;
using Empalign.Core.Alignment;
using Empalign.Core.Curves;

namespace Empalign.Analysis.Results;

/// <summary>A finished run, as the tables and the report see it. Results are streamed, since they need not fit in memory.</summary>
/// <param name="Analysis">What was computed.</param>
/// <param name="Consensus">Whether the targets are the means of the other perceivers.</param>
/// <param name="Stimuli">In the order of the output.</param>
internal sealed record RunResults(AnalysisOptions Analysis, bool Consensus, IReadOnlyList<StimulusResults> Stimuli)
{
    /// <summary>Null in a run without `bayes`.</summary>
    public StudyTiming? Timing { get; init; }
}

/// <summary>The results for one stimulus.</summary>
/// <param name="Name">The user's name for it.</param>
/// <param name="Grid">Null when it has no usable target.</param>
/// <param name="Settings">What each pair was aligned with. In a study, the same for every stimulus.</param>
/// <param name="Keys">Its perceivers' ratings, in the order of the output.</param>
/// <param name="ReadPairs">Reads (first index, count) pairs from the store, in order. Not thread-safe.</param>
/// <param name="ReadCurves">Computes the grid curves of the pair at an index, which must have been aligned. Thread-safe.</param>
internal sealed record StimulusResults(
    string Name,
    Grid? Grid,
    IReadOnlyList<AlignmentSetting> Settings,
    IReadOnlyList<RatingKey> Keys,
    Func<int, int, IEnumerable<PairResult>> ReadPairs,
    Func<int, PairCurves> ReadCurves)
{
    /// <summary>The samples of each of <see cref="Keys"/>, as they were read.</summary>
    public IReadOnlyList<Response> Responses { get; init; } = [];

    /// <summary>The samples of the target's own rating; empty for a consensus.</summary>
    public Ratings TargetRatings { get; init; } = Ratings.Empty;

    /// <summary>How many perceivers' curves make its consensus; 0 for a target's own rating.</summary>
    public int ConsensusCount { get; init; }

    /// <summary>Whether those curves add up to nearly the same value at every time.</summary>
    public bool ConsensusCancels { get; init; }

    public IEnumerable<PairResult> Pairs(CancellationToken cancellation = default)
    {
        foreach (var pair in ReadPairs(0, Keys.Count))
        {
            cancellation.ThrowIfCancellationRequested();
            yield return pair;
        }
    }
}

/// <summary>Everything computed for one perceiver and one stimulus.</summary>
/// <param name="Index">The perceiver's place among the stimulus's responses.</param>
/// <param name="Key">The rating.</param>
/// <param name="Coverage">Null when there is no target to cover.</param>
/// <param name="UnalignedR">The plain correlation, whether or not method none was asked for. Null when the pair was not aligned.</param>
/// <param name="Settings">One result for each of the stimulus's settings, in their order.</param>
/// <param name="Overshoots">Whether the perceiver's smoothed curve swings far outside their ratings.</param>
internal sealed record PairResult(
    int Index, RatingKey Key, double? Coverage, double? UnalignedR, IReadOnlyList<SettingResult> Settings, bool Overshoots = false)
{
    /// <summary>Whether it enters the statistics under at least one setting.</summary>
    public bool IsAnalysed() => Settings.Any(result => result.Status == PairStatus.Ok);
}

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
