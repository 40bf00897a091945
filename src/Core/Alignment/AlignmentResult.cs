namespace Empalign.Core.Alignment;

/// <summary>A perceiver's curve aligned to a target's. The arrays are the caller's to keep.</summary>
public sealed class AlignmentResult
{
    internal AlignmentResult(Measures measures, double[] aligned, double[] lagSeconds) =>
        (Measures, Aligned, LagSeconds) = (measures, aligned, lagSeconds);

    /// <summary>The empathic accuracy, the distances and the summaries of the lag.</summary>
    public Measures Measures { get; }

    /// <summary>The perceiver's curve after warping, y∘γ, at each of the target's times.</summary>
    public double[] Aligned { get; }

    /// <summary>γ(t) − t at each of the target's times. Positive means that the perceiver is late.</summary>
    public double[] LagSeconds { get; }
}
