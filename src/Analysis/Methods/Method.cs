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

    /// <summary>
    /// Whether it gives each perceiver's lag, and each pair's own lag, band and evidence. Such a method pools the pairs, in stages of its own.
    /// </summary>
    public bool GivesTiming { get; init; }

    public required MethodLook Look { get; init; }

    /// <summary>What it does, in a line for the report's glossary.</summary>
    public required string Meaning { get; init; }

    /// <summary>What a methods section calls it, given a run's options and the words for its ν. It completes "aligned by …".</summary>
    public required Func<AnalysisOptions, string, string> Described { get; init; }
}

/// <summary>What a method's lag curves are like, which decides how much room each takes.</summary>
internal enum LagForm
{
    /// <summary>One delay throughout, which is never negative.</summary>
    Constant,

    /// <summary>A warp of whole steps, at most one for each grid point.</summary>
    Steps,

    /// <summary>Any lag at each grid point.</summary>
    Curve,
}

/// <summary>How a method appears in every figure.</summary>
/// <param name="Label">Its name in legends and headings.</param>
/// <param name="Colour">As #rrggbb.</param>
/// <param name="Symbol">Its marker, by plotly's name for it.</param>
internal sealed record MethodLook(string Label, string Colour, string Symbol);
