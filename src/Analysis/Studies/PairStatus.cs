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
