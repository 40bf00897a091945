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
