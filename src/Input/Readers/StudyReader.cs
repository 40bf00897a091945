using Empalign.Engine;

namespace Empalign.Input.Readers;

/// <summary>Reads a study from files in any of the layouts of docs/input.md.</summary>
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

    private static StudyReading ReadSources(RatingSource? targets, RatingSource? perceivers, InputOptions options)
    {
        var sources = new StudySources(targets, perceivers);
        try
        {
            return ReadUnder(sources, options);
        }
        catch (InputException refusal) when (sources.ByteCount <= RemedyTrials.MostBytes)
        {
            var trials = new RemedyTrials(options, other => ReadUnder(sources, other));
            throw new InputException([.. refusal.Findings.Select(trials.WithOutcomes)]);
        }
    }

    /// <summary>Only the samples show whether a column such as "condition" is the session. If it is, they are read again as if a flag had said so.</summary>
    private static StudyReading ReadUnder(StudySources sources, InputOptions options)
    {
        var pass = new StudyPass(sources, options);
        if (pass.FindSessions() is not { } sessions)
        {
            return pass.Finish();
        }

        // --keep chooses among those sessions only where it has nothing else to choose from.
        var bySession = new StudyPass(sources, sessions.ApplyTo(options));
        return (options.Keep is null || bySession.HasRepeats ? bySession : pass).Finish();
    }
}
