using System.Runtime.InteropServices;
using Empalign.Analysis.Results;
using Empalign.Core.Statistics;

namespace Empalign.Analysis.Summaries;

/// <summary>A consensus stands for a target only if several others make it, and they have something in common.</summary>
internal sealed class ConsensusCheck(RunResults run) : IResultCheck
{
    // Unrelated raters average an r near 0 with the rest. Well below that, they mirror each other.
    private const double OpposedR = -0.2;

    private readonly Dictionary<string, Moments> _agreement = [];

    public void Add(StimulusResults stimulus, PairResult pair)
    {
        if (run.Consensus && pair.UnalignedR is { } r)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(_agreement, stimulus.Name, out _).Add(r);
        }
    }

    public IEnumerable<SummaryNotice> Notices()
    {
        // The plan has already pointed out a consensus that cancels exactly.
        var aligned = run.Stimuli.Where(stimulus => _agreement.ContainsKey(stimulus.Name) && !stimulus.ConsensusCancels);
        var byPairing = aligned.ToLookup(stimulus => stimulus.ConsensusCount == 2, stimulus => stimulus.Name);
        if (byPairing[true].Any())
        {
            yield return new SummaryNotice.ConsensusOfOneOther([.. byPairing[true]]);
        }

        List<string> opposed = [.. byPairing[false].Where(stimulus => _agreement[stimulus].Mean <= OpposedR)];
        if (opposed.Count > 0)
        {
            yield return new SummaryNotice.ConsensusOpposed(opposed);
        }
    }
}
