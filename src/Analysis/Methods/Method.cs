using Empalign.Core.Alignment;

namespace Empalign.Analysis.Methods;

/// <summary>All that a run, its tables and its report need to know of one method. <see cref="MethodCatalog"/> lists them.</summary>
internal sealed record Method
{
    public required AlignmentMethod Id { get; init; }

    /// <summary>The word for it in options and tables.</summary>
    public required string Name { get; init; }

    /// <summary>Whether it is run once for each ν.</summary>
    public required bool TakesNu { get; init; }

    /// <summary>Whether a run that names no methods has it.</summary>
    public required bool IsDefault { get; init; }

    /// <summary>Among a run's methods, the one with the lowest rank is its headline.</summary>
    public required int HeadlineRank { get; init; }

    /// <summary>Its setting under a run's options, at a ν that it may ignore.</summary>
    public required Func<AnalysisOptions, double, AlignmentSetting> SettingAt { get; init; }

    public required LagForm LagForm { get; init; }

    public required MethodLook Look { get; init; }

    /// <summary>What it does, in a line for the report's glossary.</summary>
    public required string Meaning { get; init; }

    /// <summary>What a methods section calls it, given a run's options and the words for its ν. It completes "aligned by …".</summary>
    public required Func<AnalysisOptions, string, string> Described { get; init; }
}
