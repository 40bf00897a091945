using Empalign.Analysis.Studies;

namespace Empalign.Analysis.Results;

/// <summary>The options that shape the tables alone, and so can change without aligning again.</summary>
internal sealed record TableOptions
{
    /// <summary>Null without --covariates.</summary>
    public IReadOnlyList<Covariate>? Covariates { get; init; }

    /// <summary>Each stimulus's group. Null without --stimuli, or if that file serves the model alone.</summary>
    public IReadOnlyDictionary<string, string>? Groups { get; init; }

    /// <summary>The text columns of the covariates. Null without that file, and in a run that 0.1.0 stored.</summary>
    public IReadOnlyList<TraitColumn>? PerceiverCategories { get; init; }

    /// <summary>The text columns of the stimuli file, the group's among them. Null without that file, and in a run that 0.1.0 stored.</summary>
    public IReadOnlyList<TraitColumn>? StimulusCategories { get; init; }

    /// <summary>Its numeric columns, by stimulus.</summary>
    public IReadOnlyList<Covariate>? StimulusCovariates { get; init; }

    /// <summary>The fixed effects of the study's model, as the user wrote them. Null without one.</summary>
    public string? Model { get; init; }

    /// <summary>The order of some categories' levels, as the user wrote it. Null for the usual orders.</summary>
    public string? Levels { get; init; }

    public bool ExcludeNegative { get; init; }

    public bool Curves { get; init; }

    /// <summary>The length of the bins in raters.csv and agreement.csv. Null for the default.</summary>
    public double? BinSeconds { get; init; }
}
