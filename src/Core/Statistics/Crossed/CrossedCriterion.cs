namespace Empalign.Core.Statistics.Crossed;

/// <summary>The REML criterion and what goes with it, at some variance ratios.</summary>
/// <param name="Ratios">By random term.</param>
/// <param name="Value">−2 × the restricted log-likelihood at the best σ², as lme4's REMLcrit.</param>
/// <param name="Gradient">By the ratios.</param>
/// <param name="Units">For each ratio, about the change that gives the criterion a second derivative of 1.</param>
/// <param name="ResidualVariance">That σ².</param>
/// <param name="Coefficients">On the orthonormal basis.</param>
/// <param name="Covariance">Theirs, by rows.</param>
/// <param name="Information">A cheap estimate of the second derivatives, if it was asked for.</param>
internal sealed record CriterionPoint(
    double[] Ratios, double Value, double[] Gradient, double[] Units,
    double ResidualVariance, double[] Coefficients, double[][] Covariance, double[,]? Information)
{
    /// <summary>The ratios that a search may move: those above 0, and those that would rise from it.</summary>
    public int[] Free => [.. Enumerable.Range(0, Ratios.Length).Where(k => Ratios[k] > 0 || Gradient[k] < 0)];

    /// <summary>The ratios that count as uncertain. A variance of 0 counts as known, as it does in lmerTest.</summary>
    public int[] Positive => [.. Enumerable.Range(0, Ratios.Length).Where(k => Ratios[k] > 0)];
}

/// <summary>The REML criterion of one outcome, with σ² profiled out. Not thread-safe.</summary>
internal sealed class CrossedCriterion
{
    private readonly UnweightedEquations _equations;
    private readonly double[] _residuals;
    private readonly double[] _leastSquares;
    private readonly double[] _projected;
    private readonly double[] _workingVariate;

    public CrossedCriterion(CrossedDesign design, double[] outcome)
    {
        (Design, _equations) = (design, new UnweightedEquations(design));
        _residuals = [.. outcome];
        _leastSquares = design.Basis.RemoveFrom(_residuals);
        (_projected, _workingVariate) = (new double[outcome.Length], new double[outcome.Length]);
        HasSpread = Moments.IsRealSpread(Math.Sqrt(Dense.Dot(_residuals, _residuals)), Math.Sqrt(Dense.Dot(outcome, outcome)));
    }

    public CrossedDesign Design { get; }

    /// <summary>Whether the fixed effects leave anything to explain.</summary>
    public bool HasSpread { get; }

    /// <summary>Null where rounding defeats the computation.</summary>
    public CriterionPoint? At(double[] ratios, bool withInformation)
    {
        var logDeterminant = _equations.Factor(ratios);
        if (!double.IsFinite(logDeterminant))
        {
            return null;
        }

        var coefficients = _equations.Project(_residuals, _projected);
        Dense.AddScaled(1, _leastSquares, coefficients);
        var variance = Dense.Dot(_residuals, _projected) / Design.ResidualDf;
        var traces = _equations.Traces();
        if (!(variance > 0) || !traces.All(trace => trace > 0))
        {
            return null;
        }

        // At the optimum, each term's |Zₖ'Py|² / σ² equals its trace.
        double[][] sums = [.. Design.Terms.Select(term => term.Groups.Sums(_projected))];
        var squares = Array.ConvertAll(sums, sum => Dense.Dot(sum, sum) / variance);
        return new CriterionPoint(
            ratios,
            Value: logDeterminant + Design.Basis.LogDeterminant + (Design.ResidualDf * (1 + Math.Log(2 * Math.PI * variance))),
            Gradient: [.. traces.Zip(squares, (trace, square) => trace - square)],
            Units: [.. traces.Select((trace, k) => Math.Sqrt(sums[k].Length) / trace)],
            ResidualVariance: variance,
            Coefficients: coefficients,
            Covariance: Array.ConvertAll(_equations.FixedCovariance(), row => Array.ConvertAll(row, entry => entry * variance)),
            Information: withInformation ? Information(sums, squares, traces, variance) : null);
    }

    /// <summary>
    /// The average of the observed and the expected information, which needs no trace of its own. Far from the optimum it is off by the ratio of
    /// each term's square to its trace. Dividing that out brings it near the expected one, whose first step solves a balanced design.
    /// </summary>
    private double[,] Information(double[][] sums, double[] squares, double[] traces, double variance)
    {
        double[] corrections = [.. traces.Zip(squares, (trace, square) => square > 0 ? Math.Sqrt(trace / square) : 0)];
        var information = new double[sums.Length, sums.Length];
        for (var k = 0; k < sums.Length; k++)
        {
            Array.Clear(_workingVariate);
            Dense.GatherAdd(1, sums[k], Design.Terms[k].Groups.GroupOf, _workingVariate);
            _equations.Project(_workingVariate, _projected);
            for (var l = 0; l <= k; l++)
            {
                var average = (Dense.Dot(sums[l], Design.Terms[l].Groups.Sums(_projected)) / variance) - (squares[k] * squares[l] / Design.ResidualDf);
                information[k, l] = information[l, k] = average * corrections[k] * corrections[l];
            }
        }

        return information;
    }
}
