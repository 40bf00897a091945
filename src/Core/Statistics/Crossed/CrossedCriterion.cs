namespace Empalign.Core.Statistics.Crossed;

/// <summary>The REML criterion and what goes with it, at some variance ratios.</summary>
internal sealed record CriterionPoint
{
    public required double[] Ratios { get; init; }

    /// <summary>−2 × the restricted log-likelihood at the best σ², as lme4's REMLcrit.</summary>
    public required double Value { get; init; }

    public required double[] Gradient { get; init; }

    /// <summary>For each ratio, about the change that gives the criterion a second derivative of 1.</summary>
    public required double[] Units { get; init; }

    /// <summary>A cheap estimate of the second derivatives, if it was asked for.</summary>
    public double[,]? Information { get; init; }

    public required double ResidualVariance { get; init; }

    /// <summary>On the orthonormal basis.</summary>
    public required double[] Coefficients { get; init; }

    /// <summary>Theirs, by rows.</summary>
    public required double[][] Covariance { get; init; }
}

/// <summary>The REML criterion of one outcome, with σ² profiled out. Not thread-safe.</summary>
internal sealed class CrossedCriterion
{
    private readonly MixedEquations _equations;
    private readonly double[] _residuals;
    private readonly double[] _leastSquares;
    private readonly double[] _projected;
    private readonly double[] _workingVariate;

    public CrossedCriterion(CrossedDesign design, double[] outcome)
    {
        (Design, _equations) = (design, new MixedEquations(design));
        _residuals = [.. outcome];
        _leastSquares = design.Basis.RemoveFrom(_residuals);
        (_projected, _workingVariate) = (new double[outcome.Length], new double[outcome.Length]);
        HasSpread = Moments.IsRealSpread(Math.Sqrt(Dense.Dot(_residuals, _residuals)), Math.Sqrt(Dense.Dot(outcome, outcome)));
    }

    public CrossedDesign Design { get; }

    /// <summary>Whether the fixed effects leave anything to explain.</summary>
    public bool HasSpread { get; }

    public int ResidualDf => Design.RowCount - Design.Basis.Rank;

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
        var variance = Dense.Dot(_residuals, _projected) / ResidualDf;
        var (traces, covariance) = _equations.Differentiate();
        if (!(variance > 0) || !traces.All(trace => trace > 0))
        {
            return null;
        }

        // At the optimum, each term's |Zₖ'Py|² / σ² equals its trace.
        double[][] sums = [.. Design.Terms.Select(term => term.Groups.Sums(_projected))];
        var squares = Array.ConvertAll(sums, sum => Dense.Dot(sum, sum) / variance);
        return new CriterionPoint
        {
            Ratios = ratios,
            Value = logDeterminant + Design.Basis.LogDeterminant + (ResidualDf * (1 + Math.Log(2 * Math.PI * variance))),
            Gradient = [.. traces.Zip(squares, (trace, square) => trace - square)],
            Units = [.. traces.Select((trace, k) => Math.Sqrt(sums[k].Length) / trace)],
            Information = withInformation ? Information(sums, squares, traces, variance) : null,
            ResidualVariance = variance,
            Coefficients = coefficients,
            Covariance = Array.ConvertAll(covariance, row => Array.ConvertAll(row, entry => entry * variance)),
        };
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
                var average = (Dense.Dot(sums[l], Design.Terms[l].Groups.Sums(_projected)) / variance) - (squares[k] * squares[l] / ResidualDf);
                information[k, l] = information[l, k] = average * corrections[k] * corrections[l];
            }
        }

        return information;
    }
}
