namespace Empalign.Analysis.Studies;

/// <summary>The words that options, tables and messages use for statuses.</summary>
internal static class Vocabulary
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
