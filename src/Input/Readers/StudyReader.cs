using Empalign.Engine;

namespace Empalign.Input.Readers;

/// <summary>Reads a study from files as docs/input.md describes: by one explicit reading of each table, which is then audited.</summary>
internal static class StudyReader
{
    /// <summary>Stands for the targets in a study that has none.</summary>
    public const string Consensus = "consensus";

    /// <param name="targets">A file, a folder, a glob, or <see cref="Consensus"/>.</param>
    /// <param name="perceivers">A file, a folder or a glob.</param>
    /// <param name="options">The input flags.</param>
    /// <exception cref="InputException">The input cannot be read, or could be read in more than one way.</exception>
    public static StudyReading Read(string targets, string perceivers, InputOptions options) =>
        Read(targets == Consensus ? RatingSource.Consensus : RatingSource.FromPath(targets), RatingSource.FromPath(perceivers), options);

    /// <param name="targets"><see cref="RatingSource.Consensus"/> in a study that has none.</param>
    /// <param name="perceivers">Their ratings.</param>
    /// <param name="options">The input flags.</param>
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
