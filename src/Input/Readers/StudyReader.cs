using Empalign.Analysis.Studies;
using Empalign.Engine;
using Empalign.Input.Formats;
using Empalign.Input.Readings;

namespace Empalign.Input.Readers;

/// <summary>A study, with the files it came from and what looked wrong in them.</summary>
internal sealed record StudyReading(Study Study, IReadOnlyList<InputFile> Files, IReadOnlyList<Finding> Findings)
{
    /// <summary>How each file was understood.</summary>
    public IReadOnlyList<TableSummary> Tables { get; init; } = [];

    /// <summary>What was given and not read.</summary>
    public IReadOnlyList<Unused> Unused { get; init; } = [];

    /// <summary>For <see cref="SharedFlags"/>.</summary>
    public IReadOnlyList<FileUse> Uses { get; init; } = [];

    /// <summary>The targets that no perceiver rated, which are not part of the study.</summary>
    public IReadOnlyList<Stimulus> Unrated { get; init; } = [];

    /// <summary>Whose ratings --hold filled in: targets, perceivers, both or neither.</summary>
    public IReadOnlyList<string> Held { get; init; } = [];
}

/// <summary>Reads a study from files as docs/input.md describes: by one explicit reading of each table, which is then audited.</summary>
internal static class StudyReader
{
    /// <summary>Stands for the targets in a study that has none.</summary>
    public const string Consensus = "consensus";

    /// <summary>Each is a file, a folder or a glob, and the targets may be <see cref="Consensus"/>.</summary>
    /// <exception cref="InputException">The input cannot be read, or could be read in more than one way.</exception>
    public static StudyReading Read(string targets, string perceivers, InputOptions options) =>
        Read(targets == Consensus ? RatingSource.Consensus : RatingSource.FromPath(targets), RatingSource.FromPath(perceivers), options);

    /// <exception cref="InputException">The input cannot be read, or could be read in more than one way.</exception>
    public static StudyReading Read(RatingSource targets, RatingSource perceivers, InputOptions options) =>
        ReadSources(targets.IsConsensus || targets.Path == Consensus ? null : targets, perceivers, options);

    /// <inheritdoc cref="ReadTargets(RatingSource, InputOptions)"/>
    public static StudyReading ReadTargets(string targets, InputOptions options) => ReadTargets(RatingSource.FromPath(targets), options);

    /// <summary>Reads targets alone, as a study whose stimuli have no responses.</summary>
    /// <exception cref="InputException">The input cannot be read, or could be read in more than one way.</exception>
    public static StudyReading ReadTargets(RatingSource targets, InputOptions options) => ReadSources(targets, null, options);

    /// <summary>The targets' and the perceivers' files as far as a sample of them can be read, for a look at their first tables.</summary>
    /// <exception cref="InputException">Some flags make no sense.</exception>
    public static IReadOnlyList<SideReader> Glimpse(RatingSource targets, RatingSource? perceivers, InputOptions options) =>
        StudyPass.Of(new(targets.IsConsensus ? null : targets, perceivers) { IsTrial = true, SampledPlaces = [] }, options).Sides;

    private static StudyReading ReadSources(RatingSource? targets, RatingSource? perceivers, InputOptions options)
    {
        var sources = new StudySources(targets, perceivers);
        var pass = StudyPass.Of(sources, options);
        var reading = pass.Finish();
        var findings = Remedies.For(reading?.Findings ?? pass.Findings.Problems, pass, sources, options);
        return reading is null ? throw new InputException(findings) : reading with { Findings = findings };
    }
}
