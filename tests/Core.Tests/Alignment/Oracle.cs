using Empalign.Core.Alignment;

namespace Empalign.Core.Tests.Alignment;

/// <summary>The definition of an alignment, written plainly and slowly, with none of the product's algebra. Integrals are in cells.</summary>
internal sealed class Oracle(double[] target, double[] perceiver)
{
    private readonly int _last = target.Length - 1;
    private readonly double[] _qx = Unit(SrvfOf(target)), _qy = Unit(SrvfOf(perceiver));
    private double?[,,,] _stepCosts;

    /// <summary>The least cost of any path within the band.</summary>
    public double LeastCost(int band, double kappa)
    {
        var steps = (from a in Enumerable.Range(1, 7) from b in Enumerable.Range(1, 7) where System.Numerics.BigInteger.GreatestCommonDivisor(a, b) == 1 select (a, b)).ToList();
        var cost = new double[_last + 1, _last + 1];
        for (var k = 0; k <= _last; k++)
        {
            for (var l = 0; l <= _last; l++)
            {
                cost[k, l] = k + l == 0 ? 0 : double.PositiveInfinity;
                foreach (var (a, b) in steps)
                {
                    if (Math.Abs(k - l) <= band && a <= k && b <= l && double.IsFinite(cost[k - a, l - b]))
                    {
                        cost[k, l] = Math.Min(cost[k, l], cost[k - a, l - b] + StepCost(k - a, l - b, a, b, kappa));
                    }
                }
            }
        }

        return cost[_last, _last];
    }

    /// <summary>The least cost of any constant delay within the band.</summary>
    public double LeastDelayCost(int band) =>
        Enumerable.Range(0, band + 1).Min(delay => Cost([.. Enumerable.Range(0, _last + 1).Select(k => k == 0 ? 0.0 : Math.Min(k + delay, _last))], 0));

    /// <summary>The cost of the warp that joins the points of <paramref name="gamma"/>.</summary>
    public double Cost(double[] gamma, double kappa) => CurveCost(_qx, _qy, gamma, kappa);

    public Measures MeasuresOf(double[] gamma, double stepSeconds)
    {
        var aligned = gamma.Select(at => perceiver[(int)at] + ((at % 1) * (perceiver[(int)Math.Ceiling(at)] - perceiver[(int)at]))).ToArray();
        var lags = gamma.Select((at, k) => (at - k) * stepSeconds).ToArray();
        return new Measures(
            MathNet.Numerics.Statistics.Correlation.Pearson(target, aligned),
            Math.Acos(Math.Min(1, gamma.Zip(gamma.Skip(1), (from, to) => Math.Sqrt(to - from)).Average())),
            Math.Sqrt(CurveCost(SrvfOf(target), SrvfOf(perceiver), gamma, 0) / _last),
            lags.Average(),
            lags.Max(Math.Abs));
    }

    // A step's cost without its penalty serves every band and κ.
    private double StepCost(int k, int l, int a, int b, double kappa)
    {
        _stepCosts ??= new double?[_last, _last, 8, 8];
        var slope = (double)b / a;
        return (_stepCosts[k, l, a, b] ??= LineCost(_qx, _qy, k, a, l, slope, kappa: 0)) + Penalty(a, slope, kappa);
    }

    private static double Penalty(int cells, double slope, double kappa) => kappa * cells * (1 - Math.Sqrt(slope)) * (1 - Math.Sqrt(slope));

    private static double CurveCost(double[] qx, double[] qy, double[] gamma, double kappa) =>
        Enumerable.Range(0, gamma.Length - 1).Sum(k => LineCost(qx, qy, k, 1, gamma[k], gamma[k + 1] - gamma[k], kappa));

    /// <summary>∫(qx − (qy∘γ)√γ′)² + κ∫(1 − √γ′)² along a straight piece of γ, cut wherever either SRVF changes.</summary>
    private static double LineCost(double[] qx, double[] qy, int start, int cells, double from, double slope, double kappa)
    {
        var cuts = new List<double>();
        for (var cell = 0; cell <= cells; cell++)
        {
            cuts.Add(cell);
        }

        for (var edge = Math.Floor(from) + 1; edge < from + (slope * cells); edge++)
        {
            cuts.Add((edge - from) / slope);
        }

        cuts.Sort();
        var cost = Penalty(cells, slope, kappa);
        for (var i = 1; i < cuts.Count; i++)
        {
            var middle = (cuts[i - 1] + cuts[i]) / 2;
            var difference = qx[start + (int)middle] - (qy[(int)(from + (slope * middle))] * Math.Sqrt(slope));
            cost += (cuts[i] - cuts[i - 1]) * difference * difference;
        }

        return cost;
    }

    private static double[] SrvfOf(double[] curve) => [.. curve.Select((_, i) =>
    {
        int before = Math.Max(i - 1, 0), after = Math.Min(i + 1, curve.Length - 1);
        var slope = (curve[after] - curve[before]) / (after - before) * (curve.Length - 1);
        return slope / Math.Sqrt(Math.Abs(slope) + 2.2e-16);
    })];

    private static double[] Unit(double[] srvf)
    {
        var norm = Math.Sqrt(srvf.Average(q => q * q));
        return norm == 0 ? srvf : [.. srvf.Select(q => q / norm)];
    }
}
