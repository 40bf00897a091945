using System.Runtime.CompilerServices;
using Empalign.Core.Alignment;
using Empalign.Core.Curves;

namespace Empalign.Report.Html;

/// <summary>The mean and spread over perceivers of the lag γ(t) − t, under one setting, at some of the grid's points.</summary>
internal sealed class GroupLag(Grid grid, int[] points)
{
    private readonly double[] _sums = new double[points.Length];
    private readonly double[] _squares = new double[points.Length];

    public int Count { get; private set; }

    /// <param name="warp">One perceiver's.</param>
    /// <param name="gamma">Working space, as long as the grid.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(LagCurve warp, double[] gamma)
    {
        Count++;
        warp.Positions(gamma);
        for (var i = 0; i < points.Length; i++)
        {
            var cells = gamma[points[i]] - points[i];
            _sums[i] += cells;
            _squares[i] += cells * cells;
        }
    }

    public double[] MeanSeconds() => Array.ConvertAll(_sums, sum => sum / Count * grid.StepSeconds);

    /// <summary>0 for one perceiver.</summary>
    public double[] SdSeconds()
    {
        var sd = new double[points.Length];
        for (var i = 0; i < sd.Length && Count > 1; i++)
        {
            sd[i] = Math.Sqrt(Math.Max(0, _squares[i] - (_sums[i] * _sums[i] / Count)) / (Count - 1)) * grid.StepSeconds;
        }

        return sd;
    }
}
