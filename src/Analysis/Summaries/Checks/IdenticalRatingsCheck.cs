using Empalign.Analysis.Results;
using Empalign.Analysis.Studies;
using Empalign.Core.Statistics;

namespace Empalign.Analysis.Summaries;

/// <summary>Every interval and test takes the perceivers as independent, which one rating under two names is not.</summary>
internal sealed class IdenticalRatingsCheck : IResultCheck
{
    private readonly List<IReadOnlyList<RatingKey>> _sets = [];
    private readonly Dictionary<ulong, int> _firstByFingerprint = [];
    private readonly List<(int First, int Copy)> _copies = [];

    public void Add(StimulusResults stimulus, PairResult pair)
    {
        // The same curve gives the same bits in every sum, and different curves all but never do.
        if (pair.Settings[0] is { Status: PairStatus.Ok, Outcome.Sums: var sums })
        {
            var fingerprint = SeededRandom.Derive(0, [pair.UnalignedR ?? 0, sums.MeanY, sums.Sxy, sums.Syy]);
            if (!_firstByFingerprint.TryAdd(fingerprint, pair.Index))
            {
                _copies.Add((_firstByFingerprint[fingerprint], pair.Index));
            }
        }

        if (pair.Index == stimulus.Keys.Count - 1)
        {
            var sets = _copies.GroupBy(found => found.First, found => stimulus.Keys[found.Copy]).OrderBy(copies => copies.Key);
            _sets.AddRange(sets.Select(copies => copies.Prepend(stimulus.Keys[copies.Key]).ToList()));
            _firstByFingerprint.Clear();
            _copies.Clear();
        }
    }

    public IEnumerable<SummaryNotice> Notices() => _sets.Count == 0 ? [] : [new SummaryNotice.IdenticalRatings(_sets)];
}
