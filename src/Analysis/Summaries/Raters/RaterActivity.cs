using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Empalign.Analysis.Results;
using Empalign.Analysis.Tables;
using Empalign.Core.Curves;
using Empalign.Core.Statistics;

namespace Empalign.Analysis.Summaries;

/// <summary>How much a rater moved during a stimulus, by their raw samples.</summary>
/// <param name="ShareStill">The share of the rated bins in which the rating did not change.</param>
/// <param name="FirstMoveSeconds">The time of the first change; null when there is none.</param>
/// <param name="Range">The highest rating less the lowest.</param>
internal readonly record struct RaterActivity(double? ShareStill, double? FirstMoveSeconds, double? Range)
{
    /// <param name="ratings">One rater's.</param>
    /// <param name="bins">Those of the stimulus. Samples outside them count only if they hold into the first.</param>
    /// <param name="means">The rating in each bin, which is NaN where it was not rated.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static RaterActivity Of(Ratings ratings, Bins bins, ReadOnlySpan<double> means)
    {
        var (times, values) = (ratings.TimesSeconds, ratings.Values);
        var first = 0;
        while (first + 1 < times.Length && bins.PlaceOf(times[first + 1]) <= 0)
        {
            first++;
        }

        if (times.Length == 0 || bins.Count == 0 || bins.PlaceOf(times[first]) >= bins.Count)
        {
            return default;
        }

        double low = values[first], high = values[first];
        double? firstMove = null;
        int movingBins = 0, latestMoving = -1;
        for (var i = first + 1; i < times.Length && bins.PlaceOf(times[i]) is var place && place < bins.Count; i++)
        {
            if (values[i] == values[i - 1])
            {
                continue;
            }

            (low, high) = (Math.Min(low, values[i]), Math.Max(high, values[i]));
            firstMove ??= times[i];
            movingBins += (int)place != latestMoving && !double.IsNaN(means[(int)place]) ? 1 : 0;
            latestMoving = (int)place;
        }

        // A bin that has only the very first sample could not have shown a change.
        var opening = (int)Math.Max(0, bins.PlaceOf(times[first]));
        var opensAlone = first + 1 == times.Length || bins.PlaceOf(times[first + 1]) >= opening + 1;
        var ratedBins = 0;
        foreach (var mean in means[(opensAlone ? opening + 1 : opening)..])
        {
            ratedBins += double.IsNaN(mean) ? 0 : 1;
        }

        return new RaterActivity(ratedBins > 0 ? (double)(ratedBins - movingBins) / ratedBins : null, firstMove, high - low);
    }
}

/// <summary>How much a perceiver moved over all their stimuli in one session.</summary>
/// <param name="ShareStill">The mean over those stimuli.</param>
/// <param name="FirstMoveSeconds">The mean over those in which they moved.</param>
/// <param name="HardlyMoved">Whether they moved far less often than those stimuli's median raters.</param>
/// <param name="StartedLate">Whether they first moved long after those did.</param>
internal readonly record struct Activity(double? ShareStill, double? FirstMoveSeconds, bool HardlyMoved, bool StartedLate);

/// <summary>Gathers the rows of raters.csv by perceiver and session. Tasks differ in how much anyone moves, so each is judged against the others.</summary>
internal sealed class ActivityTally
{
    private const double LeastShareOfUsualMoves = 0.25;
    private const double MostSecondsBehind = 30;

    private readonly Dictionary<(string Perceiver, string? Session), (OwnAndUsual Moving, OwnAndUsual FirstMove)> _sums = [];

    /// <param name="stimulus">What was rated.</param>
    /// <param name="rows">All of its rows, in order.</param>
    /// <param name="sink">Takes each of them on the way.</param>
    public void Add(StimulusResults stimulus, IEnumerable<RaterRow> rows, Action<RaterRow> sink)
    {
        var moving = new double[stimulus.Responses.Count];
        var firstMoves = new double[stimulus.Responses.Count];
        foreach (var (i, row) in rows.Index())
        {
            sink(row);
            moving[i] = 1 - row.ShareStill ?? double.NaN;
            firstMoves[i] = row.FirstMoveSeconds ?? double.NaN;
        }

        var usualMoving = BoxPlot.Of(moving)?.Median ?? 0;
        var usualFirstMove = BoxPlot.Of(firstMoves)?.Median ?? 0;
        for (var i = 0; i < moving.Length; i++)
        {
            var key = stimulus.Keys[i];
            ref var sums = ref CollectionsMarshal.GetValueRefOrAddDefault(_sums, (key.Perceiver, key.Session), out _);
            sums.Moving.Add(moving[i], usualMoving);
            sums.FirstMove.Add(firstMoves[i], usualFirstMove);
        }
    }

    public Activity Of(string perceiver, string? session)
    {
        var (moving, firstMove) = _sums.GetValueOrDefault((perceiver, session));
        return new Activity(
            1 - moving.Own, firstMove.Own, moving.Own < LeastShareOfUsualMoves * moving.Usual, firstMove.Own > firstMove.Usual + MostSecondsBehind);
    }

    /// <summary>The means of a rater's own values and of the usual ones, over the stimuli where their own is not NaN.</summary>
    private struct OwnAndUsual
    {
        private int _count;
        private float _own;
        private float _usual;

        public readonly double? Own => _count > 0 ? _own / _count : null;

        public readonly double? Usual => _count > 0 ? _usual / _count : null;

        public void Add(double own, double usual)
        {
            if (!double.IsNaN(own))
            {
                _count++;
                _own += (float)own;
                _usual += (float)usual;
            }
        }
    }
}
