using Empalign.Analysis.Methods;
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
    public List<PairResult> Pairs() => [.. _even.UnionBy(_extremes.OfType<PairResult>(), pair => pair.Index).OrderBy(pair => pair.Index)];

    /// <summary>In what ways the pair is extreme; empty for most.</summary>
    public string Distinction(PairResult pair) => string.Join(", ", ExtremeNames.Where((_, i) => ReferenceEquals(_extremes[i], pair)));
}

/// <summary>How many pairs of each stimulus fit in the explorer, and how finely. Curves are thinned only where a few whole pairs would not fit.</summary>
internal sealed class ExplorerBudget
{
    private const long MostBytes = 11_500_000;
    private const int MostPairs = 2_000;
    private const int MostWholePoints = 50_000;
    private const int FewestThinnedPoints = 60;
    private const int BytesPerSeries = 50;
    private const int BytesPerAlignment = 50;

    private readonly int _settings;
    private readonly int _steppedLags;
    private readonly int _curvedLags;
    private readonly int _curves;
    private readonly int _thinnedPoints = 4_000;

    public ExplorerBudget(RunResults run, StudySelection selection)
    {
        var all = run.Analysis.Settings();
        _settings = selection.Settings.Length;
        var forms = Array.ConvertAll(selection.Settings, index => all[index].Method.Descriptor().LagForm);
        _steppedLags = forms.Count(form => form == LagForm.Steps);
        _curvedLags = forms.Count(form => form == LagForm.Curve);
        _curves = run.Consensus ? 2 : 1;

        bool Fits(int pairs) => selection.Stimuli.Sum(stimulus =>
            Math.Min(pairs, stimulus.Keys.Count) * BytesPerPair(stimulus.Grid?.Count ?? 0)) <= MostBytes;

        PairsPerStimulus = PairSample.ExtremeCount + 2;
        while (!Fits(PairsPerStimulus) && _thinnedPoints / 2 >= FewestThinnedPoints)
        {
            _thinnedPoints /= 2;
        }

        for (var more = 1024; more > 0; more /= 2)
        {
            PairsPerStimulus += PairsPerStimulus + more <= MostPairs && Fits(PairsPerStimulus + more) ? more : 0;
        }
    }

    public int PairsPerStimulus { get; }

    /// <summary>How many of a grid's points the curves keep.</summary>
    public int PointsOf(int gridCount) => WholeBytes(gridCount) <= ThinnedBytes() ? gridCount : _thinnedPoints;

    /// <summary>A lag's band changes more slowly than a rating, so it needs fewer points.</summary>
    public static int BandPoints(int points) => Math.Max(Math.Min(points, FewestThinnedPoints), points / 4);

    private static long SeriesBytes(int points) => BytesPerSeries + (points * 8L / 3);

    private long BytesPerPair(int gridCount) => (_settings * BytesPerAlignment) + Math.Min(WholeBytes(gridCount), ThinnedBytes());

    // From a whole warp or lag curve the page works out the aligned curve. A thinned one needs both.
    private long WholeBytes(int gridCount) => gridCount > MostWholePoints
        ? long.MaxValue
        : ((_curves + _curvedLags) * SeriesBytes(gridCount)) + ((long)_steppedLags * gridCount) + BandBytes(gridCount);

    private long ThinnedBytes() => ((_curves + (2 * _settings)) * SeriesBytes(_thinnedPoints)) + BandBytes(_thinnedPoints);

    private long BandBytes(int points) => 2 * _curvedLags * SeriesBytes(BandPoints(points));
}
