namespace Empalign.Analysis.Tables;

/// <summary>A row of perceiver_scores.csv: one perceiver's accuracy over all their stimuli.</summary>
public sealed record PerceiverScoreRow
{
    /// <summary>Who rated.</summary>
    public required string Perceiver { get; init; }

    /// <summary>How many of their stimuli were usable.</summary>
    public int StimulusCount { get; init; }

    /// <summary>How many stimuli they rated, usable or not.</summary>
    public int RatedCount { get; init; }

    /// <summary>One for each method and ν, in the same order for every perceiver.</summary>
    public required IReadOnlyList<PerceiverScore> Scores { get; init; }

    /// <summary>The same for each session in which they rated, in name order. Empty in a study without sessions.</summary>
    public IReadOnlyList<SessionScores> Sessions { get; init; } = [];

    /// <summary>Set when no stimulus was usable, when a session has none, or when some scores rest on fewer than <see cref="StimulusCount"/>.</summary>
    public string? Note { get; init; }
}
