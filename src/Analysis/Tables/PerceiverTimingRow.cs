using Empalign.Core.Timing;

namespace Empalign.Analysis.Tables;

/// <summary>A row of perceiver_timing.csv: how late one perceiver is, by the method `bayes` at one ν.</summary>
public sealed record PerceiverTimingRow
{
    /// <summary>Who rated.</summary>
    public required string Perceiver { get; init; }

    /// <summary>Null in a study without sessions.</summary>
    public string? Session { get; init; }

    /// <summary>The limit on the lag.</summary>
    public double NuSeconds { get; init; }

    /// <summary>How many of their ratings it rests on.</summary>
    public int StimulusCount { get; init; }

    /// <summary>Their lag on an average stimulus, with its 95% interval. Positive means late. Null when nothing can be said.</summary>
    public LagInterval? Lag { get; init; }

    /// <summary>Why the lag is missing or should not be trusted.</summary>
    public LagDoubt Doubt { get; init; }

    /// <summary>The doubt in words; null when there is none.</summary>
    public string? Note => Doubt switch
    {
        LagDoubt.NoRating => "no usable stimulus",
        LagDoubt.TooLittleMovement => "cannot tell: too little movement",
        LagDoubt.NotFollowing => "cannot tell: no sign of following the targets",
        LagDoubt.NobodyFollowing => "cannot tell: no sign that anyone follows the targets",
        LagDoubt.NearLimit => "cannot tell: the lag is near the limit; try a larger nu",
        LagDoubt.CoarseSamples => "cannot tell: the samples are too far apart",
        _ => null,
    };

    internal static OutputTable<PerceiverTimingRow> Table { get; } = new OutputTable<PerceiverTimingRow>("perceiver_timing.csv", when: run => run.HasTiming)
        .Text("perceiver", row => row.Perceiver)
        .Number("nu", row => row.NuSeconds)
        .Number("n_stimuli", row => row.StimulusCount)
        .Number("lag", row => row.Lag?.MeanSeconds)
        .Number("lag_low", row => row.Lag?.LowSeconds)
        .Number("lag_high", row => row.Lag?.HighSeconds)
        .Text("note", row => row.Note)
        .Text("session", row => row.Session, when: run => run.HasSessions);
}
