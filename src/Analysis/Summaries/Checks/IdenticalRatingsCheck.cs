using System.Runtime.InteropServices;
using Empalign.Analysis.Results;
using Empalign.Analysis.Studies;
using Empalign.Core.Statistics;

namespace Empalign.Analysis.Summaries;

/// <summary>Every interval and test takes the perceivers as independent, which one rating under two names is not.</summary>
internal sealed class IdenticalRatingsCheck : IResultCheck
{
    private readonly List<IReadOnlyList<RatingKey>> _sets = [];
    private readonly List<ulong> _fingerprints = [];
    private readonly List<int> _indices = [];

    public void Add(StimulusResults stimulus, PairResult pair)
    {
        // The same curve gives the same bits in every sum, and different curves all but never do.
        if (pair.Settings[0] is { Status: PairStatus.Ok, Outcome.Sums: var sums })
        {
            _fingerprints.Add(SeededRandom.Derive(0, [pair.UnalignedR ?? 0, sums.MeanY, sums.Sxy, sums.Syy]));
            _indices.Add(pair.Index);
        }

        if (pair.Index == stimulus.Keys.Count - 1)
        {
            FindSets(stimulus);
        }
    }

    public IEnumerable<SummaryNotice> Notices() => _sets.Count == 0 ? [] : [new SummaryNotice.IdenticalRatings(_sets)];

    private void FindSets(StimulusResults stimulus)
    {
        var fingerprints = CollectionsMarshal.AsSpan(_fingerprints);
        var indices = CollectionsMarshal.AsSpan(_indices);
        fingerprints.Sort(indices);
        List<int[]> sets = [];
        for (int first = 0, end = 1; first < fingerprints.Length; first = end++)
        {
            while (end < fingerprints.Length && fingerprints[end] == fingerprints[first])
            {
                end++;
            }

            if (end - first > 1)
            {
                indices[first..end].Sort();
                sets.Add(indices[first..end].ToArray());
            }
        }

        _sets.AddRange(sets.OrderBy(set => set[0]).Select(set => Array.ConvertAll(set, index => stimulus.Keys[index])));
        _fingerprints.Clear();
        _indices.Clear();
    }
}
