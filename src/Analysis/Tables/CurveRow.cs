using Empalign.Core.Alignment;

namespace Empalign.Analysis.Tables;

/// <summary>A row of curves.csv: one grid point of one alignment.</summary>
public sealed record CurveRow
{
    /// <summary>Who rated.</summary>
    public required string Perceiver { get; init; }

    /// <summary>What was rated.</summary>
    public required string Stimulus { get; init; }

    /// <summary>The occasion of the rating; null in a study without sessions.</summary>
    public string? Session { get; init; }

    /// <summary>How the curves were aligned.</summary>
    public AlignmentMethod Method { get; init; }

    /// <summary>The limit on the lag; null for a method that takes none.</summary>
    public double? NuSeconds { get; init; }

    /// <summary>The time, on the target's clock.</summary>
    public double TimeSeconds { get; init; }

    /// <summary>The target's curve, after smoothing.</summary>
    public double Target { get; init; }

    /// <summary>The perceiver's curve, after smoothing.</summary>
    public double Observed { get; init; }

    /// <summary>The perceiver's curve at the time plus the lag.</summary>
    public double Aligned { get; init; }

    /// <summary>Positive when the perceiver is late.</summary>
    public double LagSeconds { get; init; }

    /// <summary>Under `bayes`, the lower bound of the lag's 95% band.</summary>
    public double? LagLowSeconds { get; init; }

    /// <summary>Its upper bound.</summary>
    public double? LagHighSeconds { get; init; }

    internal static OutputTable<CurveRow> Table { get; } = new OutputTable<CurveRow>("curves.csv", when: run => run.WantsCurves)
        .Text("perceiver", row => row.Perceiver)
        .Text("stimulus", row => row.Stimulus)
        .MethodAndNu(row => row.Method, row => row.NuSeconds)
        .Number("time", row => row.TimeSeconds)
        .Number("target", row => row.Target)
        .Number("observed", row => row.Observed)
        .Number("aligned", row => row.Aligned)
        .Number("lag", row => row.LagSeconds)
        .Text("session", row => row.Session, when: run => run.HasSessions)
        .Number("lag_low", row => row.LagLowSeconds, when: run => run.HasTiming)
        .Number("lag_high", row => row.LagHighSeconds, when: run => run.HasTiming);
}
