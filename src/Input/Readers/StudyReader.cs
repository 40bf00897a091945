using Empalign.Analysis.Studies;
using Empalign.Core.Curves;
using Empalign.Input.Curves;
using Empalign.Input.Flags;
using Empalign.Input.Formats;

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
        Read(RatingSource.FromPath(targets), RatingSource.FromPath(perceivers), options);

    /// <param name="targets">Null, or the path <see cref="Consensus"/>, in a study that has none.</param>
    /// <param name="perceivers">Their ratings.</param>
    /// <param name="options">The input flags.</param>
    /// <exception cref="InputException">The input cannot be read, or could be read in more than one way.</exception>
    public static StudyReading Read(RatingSource? targets, RatingSource perceivers, InputOptions options) =>
        ReadSources(targets?.Path == Consensus ? null : targets, perceivers, options);

    /// <inheritdoc cref="ReadTargets(RatingSource, InputOptions)"/>
    public static StudyReading ReadTargets(string targets, InputOptions options) => ReadTargets(RatingSource.FromPath(targets), options);

    /// <summary>Reads targets alone, as a study whose stimuli have no responses.</summary>
    /// <exception cref="InputException">The input cannot be read, or could be read in more than one way.</exception>
    public static StudyReading ReadTargets(RatingSource targets, InputOptions options)
    {
        var reading = ReadSources(targets, null, options);
        return reading with { Study = new Study(reading.Unrated, Consensus: false), Unrated = [] };
    }

    private static StudyReading ReadSources(RatingSource? targetSource, RatingSource? perceiverSource, InputOptions options)
    {
        var rules = new ReadingRules(options);
        var findings = new Findings();
        var (targetFiles, perceiverFiles) = (Find(targetSource?.Path, rules, findings), Find(perceiverSource?.Path, rules, findings));
        if (targetFiles is not null && perceiverFiles is not null)
        {
            (targetFiles, perceiverFiles) = (targetFiles.Without(perceiverFiles), perceiverFiles.Without(targetFiles));
        }

        var reader = new CurveSetReader(rules, findings);
        var targets = targetSource?.Curves is { } targetCurves
            ? new MemoryReader(FileRole.Targets, rules, findings).Read(targetCurves)
            : reader.Read(FileRole.Targets, targetFiles, null);
        var perceivers = perceiverSource?.Curves is { } perceiverCurves
            ? new MemoryReader(FileRole.Perceivers, rules, findings).Read(perceiverCurves)
            : reader.Read(FileRole.Perceivers, perceiverFiles, targets);
        reader.ReportUnusedFlags(targets.Curves.Concat(perceivers.Curves));
        findings.ThrowIfAnyProblem();

        Suspicions.OfOrder(targets, findings);
        Suspicions.OfOrder(perceivers, findings);
        TimeUnits.Apply(targets, perceivers, rules.SecondsPerTimeUnit ?? 1, findings);
        StimulusMatcher.Match(targets, perceivers, findings);
        findings.ThrowIfAnyProblem();

        Suspicions.OfSamples(targets, rules, findings);
        Suspicions.OfSamples(perceivers, rules, findings);
        Suspicions.OfNames(targets, perceivers, findings);
        var held = rules.HoldSeconds is { } step ? Hold.Apply(targets, perceivers, step) : [];
        Suspicions.OfLengths(targets, perceivers, findings);

        var stimuli = Assemble(targets, perceivers);
        var study = new Study(stimuli.FindAll(stimulus => stimulus.Responses.Count > 0), Consensus: targetSource is null);
        return new(study, reader.Files, findings.Warnings) { Tables = reader.Tables, Unrated = stimuli.FindAll(stimulus => stimulus.Responses.Count == 0), Held = held };
    }

    private static FileSet? Find(string? source, ReadingRules rules, Findings findings)
    {
        FileSet? files = null;
        if (source is not null)
        {
            findings.Attempt(source, () => files = FileSet.Find(source, rules.Names?.FolderCount ?? 0, findings));
        }

        return files;
    }

    private static List<Stimulus> Assemble(CurveSet targets, CurveSet perceivers)
    {
        var targetByName = targets.Curves.ToDictionary(curve => curve.Stimulus);
        var responses = perceivers.Curves.ToLookup(curve => curve.Stimulus);
        return
        [
            .. targetByName.Keys.Union(responses.Select(group => group.Key)).Order(NameOrder.Instance).Select(name => new Stimulus(
                name,
                targetByName.GetValueOrDefault(name)?.ToRatings() ?? Ratings.Empty,
                [.. responses[name].OrderBy(curve => curve.Perceiver, NameOrder.Instance).Select(curve => new Response(new RatingKey(curve.Perceiver, name), curve.ToRatings()))])),
        ];
    }
}
