namespace Empalign.Core.Statistics.Crossed;

/// <summary>What the groups of a random intercept lie within.</summary>
internal enum Nesting
{
    Perceiver,
    Stimulus,

    /// <summary>The groups are the pairs of a perceiver and a stimulus. A model has at most one such term.</summary>
    Pair,
}

/// <summary>A random intercept for each group.</summary>
internal sealed record RandomTerm(Nesting Nesting, Grouping Groups);
