namespace Empalign.Report.Html;

/// <summary>What the report says of a run besides its results.</summary>
/// <param name="Version">The program's.</param>
/// <param name="Flags">The options as they would be typed, by flag name.</param>
/// <param name="Warnings">Whole sentences, with users' text unescaped.</param>
/// <param name="Synthetic">Whether the program made up the ratings or, in a simulation, the targets.</param>
internal sealed record RunDescription(string Version, IReadOnlyDictionary<string, string> Flags, IReadOnlyList<string> Warnings, bool Synthetic)
{
    /// <summary>How many of the first warnings say that a number or a conclusion may be wrong.</summary>
    public int GraveWarningCount { get; init; }

    /// <summary>What was done to the data, in the same form as the warnings.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>How many of the targets' and the perceivers' splines were refitted.</summary>
    public int RefittedCount { get; init; }
}
