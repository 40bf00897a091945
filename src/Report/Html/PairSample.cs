using Empalign.Analysis.Results;
using Empalign.Analysis.Studies;

namespace Empalign.Report.Html;

/// <summary>The pairs of one stimulus that the explorer holds: all that fit, or the extremes under one setting and an even spread of the rest.</summary>
/// <param name="evenIndices">The pairs to keep whatever their results, rising.</param>
/// <param name="setting">The one under which the extremes are found.</param>
internal sealed class PairSample(int[] evenIndices, int setting)
{
    private static readonly string[] ExtremeNames = ["lowest r", "highest r", "largest gain in r", "most warping", "furthest ahead", "furthest behind"];

    private readonly List<PairResult> _even = [];
    private readonly PairResult?[] _extremes = new PairResult?[ExtremeCount];
    private readonly double[] _records = new double[ExtremeCount];

    public static int ExtremeCount => ExtremeNames.Length;

    public void Add(PairResult pair)
    {
        if (_even.Count < evenIndices.Length && evenIndices[_even.Count] == pair.Index)
        {
            _even.Add(pair);
        }

        if (pair.Settings[setting] is not { Status: PairStatus.Ok, Outcome.Measures: var measures })
        {
            return;
        }

        // In the order of ExtremeNames. A gain, warp or lag of 0 is nobody's extreme.
        var gain = measures.R - pair.UnalignedR.GetValueOrDefault();
        double[] scores = [2 - measures.R, 2 + measures.R, gain, measures.PhaseDistance, -measures.MeanLagSeconds, measures.MeanLagSeconds];
        for (var i = 0; i < scores.Length; i++)
        {
            if (scores[i] > _records[i] + 1e-12)
            {
                (_records[i], _extremes[i]) = (scores[i], pair);
            }
        }
    }

    /// <summary>In the order of the output.</summary>
    public List<PairResult> Pairs()
    {
        List<PairResult> pairs = [.. _even];
        foreach (var extreme in _extremes)
        {
            if (extreme is not null && !pairs.Exists(pair => pair.Index == extreme.Index))
            {
                pairs.Add(extreme);
            }
        }

        pairs.Sort((a, b) => a.Index - b.Index);
        return pairs;
    }

    /// <summary>In what ways the pair is extreme; empty for most.</summary>
    public string Distinction(PairResult pair) => string.Join(", ", ExtremeNames.Where((_, i) => ReferenceEquals(_extremes[i], pair)));
}
