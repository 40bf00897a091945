using Empalign.Analysis.Results;
using Empalign.Analysis.Studies;
using Empalign.Core.Statistics;

namespace Empalign.Analysis.Summaries;

/// <summary>Fisher's z has no bound, so one correlation near ±1 can outweigh all the others in a mean or a slope.</summary>
internal sealed class PerfectCorrelationCheck(int settingCount) : IResultCheck
{
    private const double LeastROfCopy = 1 - 1e-9;

    // This is z = 6.1, where rounding and the grid decide its value.
    private const double PerfectR = 0.99999;

    // This is z = 4.1. A very good rater can reach it, so it counts only where it is far above the study's other scores.
    private const double NearPerfectR = 0.9995;
    private const double SwampingRatio = 2.5;

    private readonly List<RatingKey> _copies = [];
    private readonly List<Suspect> _suspects = [];

    // By setting, the sizes of the ordinary scores.
    private readonly Moments[] _ordinaryZ = new Moments[settingCount];

    public void Add(StimulusResults stimulus, PairResult pair)
    {
        if (pair.UnalignedR >= LeastROfCopy && pair.IsAnalysed())
        {
            _copies.Add(pair.Key);
            return;
        }

        Suspect? nearest = null;
        for (var s = 0; s < pair.Settings.Count; s++)
        {
            if (pair.Settings[s] is not { Status: PairStatus.Ok, Outcome.Measures: var measures })
            {
                continue;
            }

            var size = Math.Abs(measures.R);
            if (size < NearPerfectR)
            {
                _ordinaryZ[s].Add(Math.Abs(measures.FisherZ));
            }
            else if (nearest is null || size > nearest.AbsoluteR)
            {
                nearest = new Suspect(pair.Key, s, size, Math.Abs(measures.FisherZ));
            }
        }

        if (nearest is not null)
        {
            _suspects.Add(nearest);
        }
    }

    public IEnumerable<SummaryNotice> Notices()
    {
        if (_copies.Count > 0)
        {
            yield return new SummaryNotice.CopiesOfTarget(_copies);
        }

        var swamping = _suspects.FindAll(suspect => suspect.AbsoluteR >= PerfectR || suspect.AbsoluteZ >= SwampingRatio * _ordinaryZ[suspect.Setting].Mean);
        if (swamping.Count > 0)
        {
            yield return new SummaryNotice.PerfectCorrelations(swamping.ConvertAll(suspect => suspect.Key), swamping.Max(suspect => suspect.AbsoluteZ));
        }
    }

    /// <summary>A pair's strongest correlation under any setting.</summary>
    private sealed record Suspect(RatingKey Key, int Setting, double AbsoluteR, double AbsoluteZ);
}
