namespace Empalign.Analysis.Studies;

/// <summary>Whether an alignment counts, and if not, why. The numbers are stored in run.db.</summary>
internal enum PairStatus : byte
{
    Ok = 0,
    FlatPerceiver = 1,
    FlatTarget = 2,
    TooFewSamples = 3,
    LowCoverage = 4,
    NoTarget = 5,
    Failed = 6,

    /// <summary>Has its measures, but stays out of the statistics.</summary>
    NegativeR = 7,

    /// <summary>Low coverage that is the target's alone. Tables call it low_coverage, with its own reason.</summary>
    LowTargetCoverage = 8,

    /// <summary>Each rated enough, but too little at the same times. Tables call it low_coverage, with its own reason.</summary>
    LowSharedCoverage = 9,
}

/// <summary>The words that options, tables and messages use for statuses.</summary>
internal static class PairStatusWords
{
    public static string Name(this PairStatus status) => Words(status).Name;

    /// <summary>The status in a researcher's words.</summary>
    public static string Reason(this PairStatus status) => Words(status).Reason;

    private static (string Name, string Reason) Words(PairStatus status) => status switch
    {
        PairStatus.Ok => ("ok", "analysed"),
        PairStatus.FlatPerceiver => ("flat_perceiver", "the perceiver's rating never changes"),
        PairStatus.FlatTarget => ("flat_target", "the target's rating never changes"),
        PairStatus.TooFewSamples => ("too_few_samples", "the perceiver or the target has ratings at fewer than 4 times"),
        PairStatus.LowCoverage => ("low_coverage", "the perceiver rated too little of the stimulus"),
        PairStatus.LowTargetCoverage => ("low_coverage", "the target rated too little of the stimulus"),
        PairStatus.LowSharedCoverage => ("low_coverage", "gaps in the target left too little of the stimulus that both it and the perceiver rated"),
        PairStatus.NoTarget => ("no_target", "the stimulus has no target rating"),
        PairStatus.Failed => ("failed", "the computation failed"),
        PairStatus.NegativeR => ("negative_r", "the unaligned correlation is negative"),
        _ => throw new ArgumentOutOfRangeException(nameof(status)),
    };
}
