namespace Empalign.Analysis.Tables;

/// <summary>A row of raters.csv: how much one rating moved, and its conventional scores against the target, on bins of the raw samples.</summary>
public sealed record RaterRow
{
    /// <summary>Who rated.</summary>
    public required string Perceiver { get; init; }

    /// <summary>What was rated.</summary>
    public required string Stimulus { get; init; }

    /// <summary>The occasion of the rating; null in a study without sessions.</summary>
    public string? Session { get; init; }

    /// <summary>The share of the rated bins in which the rating did not change.</summary>
    public double? ShareStill { get; init; }

    /// <summary>The time of the first change; null when there is none.</summary>
    public double? FirstMoveSeconds { get; init; }

    /// <summary>The highest rating less the lowest.</summary>
    public double? Range { get; init; }

    /// <summary>Pearson's correlation of the bins; null when either side never changes, or they share under three bins.</summary>
    public double? BinnedR { get; init; }

    /// <summary>Spearman's correlation of the bins.</summary>
    public double? Spearman { get; init; }

    /// <summary>Lin's concordance correlation of the bins.</summary>
    public double? Concordance { get; init; }

    /// <summary>The root mean square of their differences.</summary>
    public double? Rmse { get; init; }

    /// <summary>The highest Pearson's correlation at any shift by whole bins, up to the run's largest ν either way.</summary>
    public double? LaggedR { get; init; }

    /// <summary>That shift. Positive means that the perceiver is late.</summary>
    public double? LaggedRLagSeconds { get; init; }

    internal static OutputTable<RaterRow> Table { get; } = new OutputTable<RaterRow>("raters.csv")
        .Text("perceiver", row => row.Perceiver)
        .Text("stimulus", row => row.Stimulus)
        .Number("share_still", row => row.ShareStill)
        .Number("first_move", row => row.FirstMoveSeconds)
        .Number("range", row => row.Range)
        .Number("binned_r", row => row.BinnedR)
        .Number("spearman", row => row.Spearman)
        .Number("ccc", row => row.Concordance)
        .Number("rmse", row => row.Rmse)
        .Number("lagged_r", row => row.LaggedR)
        .Number("lagged_r_lag", row => row.LaggedRLagSeconds)
        .Text("session", row => row.Session, when: run => run.HasSessions);
}
