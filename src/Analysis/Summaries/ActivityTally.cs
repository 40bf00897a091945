using System.Runtime.InteropServices;
using Empalign.Analysis.Results;
using Empalign.Analysis.Tables;
using Empalign.Core.Statistics;

namespace Empalign.Analysis.Summaries;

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

    private readonly Dictionary<(string Perceiver, string? Session), (Beside Moving, Beside FirstMove)> _sums = [];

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
    private struct Beside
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
