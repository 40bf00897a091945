using System.Runtime.CompilerServices;
using Empalign.Core.Alignment;
using Empalign.Core.Curves;
using Empalign.Core.Statistics;

namespace Empalign.Analysis.Summaries;

/// <summary>The mean and spread over perceivers of the lag, under one setting, at some of the grid's points.</summary>
internal sealed class GroupLag(Grid grid, int[] points)
{
    private readonly Moments[] _lagCells = new Moments[points.Length];
    private readonly double[] _ownSums = new double[points.Length];

    public int Count { get; private set; }

    /// <param name="sessions">One perceiver's, whose mean counts once. With none, nothing is added.</param>
    /// <param name="workspace">As long as the grid.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(IEnumerable<LagCurve> sessions, double[] workspace)
    {
        var sessionCount = 0;
        Array.Clear(_ownSums);
        foreach (var lag in sessions)
        {
            sessionCount++;
            lag.Lags(workspace);
            for (var i = 0; i < points.Length; i++)
            {
                _ownSums[i] += workspace[points[i]];
            }
        }

        if (sessionCount == 0)
        {
            return;
        }

        Count++;
        for (var i = 0; i < points.Length; i++)
        {
            _lagCells[i].Add(_ownSums[i] / sessionCount);
        }
    }

    /// <summary>NaN for no perceiver.</summary>
    public double[] MeanSeconds() => Array.ConvertAll(_lagCells, lag => (lag.Mean ?? double.NaN) * grid.StepSeconds);

    /// <summary>0 for one perceiver.</summary>
    public double[] SdSeconds() => Array.ConvertAll(_lagCells, lag => (lag.Sd ?? 0) * grid.StepSeconds);
}
