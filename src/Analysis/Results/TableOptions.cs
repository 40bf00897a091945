using Empalign.Analysis.Studies;

namespace Empalign.Analysis.Results;

/// <summary>The options that shape the tables alone, and so can change without aligning again.</summary>
internal sealed record TableOptions
{
    /// <summary>Null without --covariates.</summary>
    public IReadOnlyList<Covariate>? Covariates { get; init; }

    /// <summary>Each stimulus's group. Null without --stimuli.</summary>
    public IReadOnlyDictionary<string, string>? Groups { get; init; }

    public bool ExcludeNegative { get; init; }

    public bool Curves { get; init; }

    /// <summary>The length of the bins in raters.csv and agreement.csv. Null for the default.</summary>
    public double? BinSeconds { get; init; }
}
