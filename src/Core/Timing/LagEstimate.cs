using Empalign.Core.Alignment;

namespace Empalign.Core.Timing;

/// <summary>One pair's lag, at each of the target's times. The arrays are the caller's to keep.</summary>
public sealed class LagEstimate
{
    internal LagEstimate(AlignmentOutcome outcome, double[] perceiver, PairTiming timing)
    {
        var band = (LagBand)outcome.Lag;
        (Measures, OwnLagSeconds, Evidence) = (outcome.Measures, timing.OwnLagSeconds, timing.Evidence);
        Aligned = new double[perceiver.Length];
        LagSeconds = new double[perceiver.Length];
        LowSeconds = new double[perceiver.Length];
        HighSeconds = new double[perceiver.Length];
        band.Apply(perceiver, Aligned);
        band.Lags(LagSeconds);
        band.Bounds(LowSeconds, HighSeconds);
        Array.ForEach([LagSeconds, LowSeconds, HighSeconds], cells => Dense.Scale(cells, band.StepSeconds));
    }

    /// <summary>The empathic accuracy, the distances and the summaries of the lag.</summary>
    public Measures Measures { get; }

    /// <summary>The perceiver's rating at each time plus its lag.</summary>
    public double[] Aligned { get; }

    /// <summary>The posterior mean of the lag. Positive means that the perceiver is late.</summary>
    public double[] LagSeconds { get; }

    /// <summary>The lower edge of the lag's 95% band.</summary>
    public double[] LowSeconds { get; }

    /// <summary>Its upper edge.</summary>
    public double[] HighSeconds { get; }

    /// <summary>The mean lag by this pair's ratings alone, without pooling.</summary>
    public double OwnLagSeconds { get; }

    /// <summary>log₁₀ of the Bayes factor for following the target against not. Below about 1, the pair's own ratings do not tell its lag.</summary>
    public double Evidence { get; }
}

/// <summary>The lags of a whole study.</summary>
public sealed class StudyLags
{
    internal StudyLags(IReadOnlyList<LagEstimate> pairs, IReadOnlyDictionary<string, RaterLag> perceivers, double? unsettledSeconds) =>
        (Pairs, Perceivers, UnsettledSeconds) = (pairs, perceivers, unsettledSeconds);

    /// <summary>In the order in which the pairs were given.</summary>
    public IReadOnlyList<LagEstimate> Pairs { get; }

    /// <summary>By name.</summary>
    public IReadOnlyDictionary<string, RaterLag> Perceivers { get; }

    /// <summary>Null if the pooling settled. If it stopped at its limit of 25 sweeps, the most that the last of them moved a perceiver's lag.</summary>
    public double? UnsettledSeconds { get; }
}
