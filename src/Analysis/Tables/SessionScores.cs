namespace Empalign.Analysis.Tables;

/// <summary>The columns of perceiver_scores.csv that belong to one session.</summary>
public sealed record SessionScores
{
    /// <summary>The session's name.</summary>
    public required string Session { get; init; }

    /// <summary>How many of the perceiver's stimuli were usable in it.</summary>
    public int StimulusCount { get; init; }

    /// <summary>How many they rated in it, usable or not.</summary>
    public int RatedCount { get; init; }

    /// <summary>One for each method and ν, as in <see cref="PerceiverScoreRow.Scores"/>.</summary>
    public required IReadOnlyList<PerceiverScore> Scores { get; init; }
}
