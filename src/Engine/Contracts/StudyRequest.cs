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

/// <summary>The options that can change without aligning again. For a stored run, whatever is null keeps that run's own value.</summary>
public sealed record TableRequest
{
    /// <summary>A file with a row for each perceiver, and a column for each trait.</summary>
    public string? CovariatesPath { get; init; }

    /// <summary>A file with a row for each stimulus, and its group or other traits.</summary>
    public string? StimuliPath { get; init; }

    /// <summary>
    /// The fixed effects of a mixed model, such as <c>diagnosis * session + age</c>, from the session and the columns of those two files.
    /// <c>none</c> turns a stored run's model off.
    /// </summary>
    public string? Model { get; init; }

    /// <summary>
    /// The order of categories' levels, such as <c>session=pre,post,group=control</c>. The first of each is the reference.
    /// <c>none</c> turns a stored run's orders off.
    /// </summary>
    public string? Levels { get; init; }

    /// <summary>Whether pairs whose unaligned r is negative stay out of the statistics. By default they do not.</summary>
    public bool? ExcludeNegative { get; init; }

    /// <summary>Whether to write curves.csv. By default it is not written.</summary>
    public bool? Curves { get; init; }

    /// <summary>The length of the bins in raters.csv and agreement.csv. By default it is 2.</summary>
    public double? BinSeconds { get; init; }
}
