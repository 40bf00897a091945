using Empalign.Analysis.Results;
using Empalign.Analysis.Studies;

namespace Empalign.Analysis.Summaries;

/// <summary>The pairs that have one status under some or all settings.</summary>
/// <param name="Status">Never ok.</param>
/// <param name="PairCount">How many there are.</param>
/// <param name="FirstPairs">At most <see cref="ExclusionCounts.MostNamedPairs"/> of them; exclusions.csv has all.</param>
internal sealed record Exclusion(PairStatus Status, long PairCount, IReadOnlyList<ExcludedPair> FirstPairs);

/// <summary>A pair that was left out. <c>Failure</c> is the first error, when the status is failed.</summary>
internal sealed record ExcludedPair(RatingKey Key, string? Failure);

/// <summary>Counts the pairs by status.</summary>
internal sealed class ExclusionCounts
{
    public const int MostNamedPairs = 100;

    private readonly Dictionary<PairStatus, Tally> _excluded = [];

    public long AnalysedPairCount { get; private set; }

    public IReadOnlyList<Exclusion> Totals =>
        [.. _excluded.OrderBy(entry => entry.Key).Select(entry => new Exclusion(entry.Key, entry.Value.PairCount, entry.Value.FirstPairs))];

    public void Add(PairResult pair)
    {
        AnalysedPairCount += pair.IsAnalysed() ? 1 : 0;
        for (var s = 0; s < pair.Settings.Count; s++)
        {
            var result = pair.Settings[s];
            if (result.Status == PairStatus.Ok)
            {
                continue;
            }

            if (!_excluded.TryGetValue(result.Status, out var tally))
            {
                tally = _excluded[result.Status] = new Tally();
            }

            tally.Count(pair, result.Failure);
        }
    }

    private sealed class Tally
    {
        private PairResult? _latest;

        public long PairCount { get; private set; }

        public List<ExcludedPair> FirstPairs { get; } = [];

        /// <summary>Counts a pair once, however many of its settings have the status.</summary>
        public void Count(PairResult pair, string? failure)
        {
            if (ReferenceEquals(pair, _latest))
            {
                return;
            }

            _latest = pair;
            PairCount++;
            if (PairCount <= MostNamedPairs)
            {
                FirstPairs.Add(new ExcludedPair(pair.Key, failure));
            }
        }
    }
}
