namespace Empalign.Engine;

/// <summary>The options that can change without aligning again. For a stored run, whatever is null keeps that run's own value.</summary>
public sealed record TableRequest
{
    /// <summary>A file with a row for each perceiver, and a column for each trait.</summary>
    public string? CovariatesPath { get; init; }

    /// <summary>A file with a row for each stimulus, and its group.</summary>
    public string? StimuliPath { get; init; }

    /// <summary>Whether pairs whose unaligned r is negative stay out of the statistics. By default they do not.</summary>
    public bool? ExcludeNegative { get; init; }

    /// <summary>Whether to write curves.csv. By default it is not written.</summary>
    public bool? Curves { get; init; }

    /// <summary>The length of the bins in raters.csv and agreement.csv. By default it is 2.</summary>
    public double? BinSeconds { get; init; }
}
