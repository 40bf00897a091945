using Empalign.Analysis.Methods;
using Empalign.Input;

namespace Empalign.Engine;

/// <summary>A study, and what to compute from it.</summary>
public sealed record StudyRequest
{
    /// <summary>The targets' own ratings, or <see cref="RatingSource.Consensus"/>.</summary>
    public required RatingSource Targets { get; init; }

    /// <summary>The perceivers' ratings. Only a check can do without them.</summary>
    public RatingSource? Perceivers { get; init; }

    /// <summary>How to read the files.</summary>
    public InputOptions Reading { get; init; } = new();

    /// <summary>The methods, the limits on the lag and the smoothing.</summary>
    public AnalysisOptions Analysis { get; init; } = new();

    /// <summary>What shapes the tables alone.</summary>
    public TableRequest Tables { get; init; } = new();
}
