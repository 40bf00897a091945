namespace Empalign.Analysis.Planning;

/// <summary>What a stage's jobs compute.</summary>
internal enum JobKind : byte
{
    /// <summary>The alignments of the methods that need only the pair's two curves.</summary>
    Alignment,

    /// <summary>For `bayes`: what a pair says on its own. These are pooled, and enter no table.</summary>
    Profile,

    /// <summary>For `bayes`: a pair's alignment under the prior that the pooling gave it.</summary>
    Posterior,
}
