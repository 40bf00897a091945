using Empalign.Analysis.Studies;
using Empalign.Coordinator.Storage;
using Empalign.Input;
using Empalign.Input.Audit;
using Empalign.Input.Readers;

namespace Empalign.Engine.Preparing;

/// <summary>The steps from a stored run, and other options for its tables, to a plan.</summary>
internal static class ReportPreparation
{
    public static PreparedRun Prepare(RunStore store, string folder, TableRequest tables, InputOptions reading)
    {
        var (done, total, _, _) = store.Status;
        if (done < total)
        {
            throw new RefusalException($"The run in {folder} has done {done:N0} of its {total:N0} jobs. Finish it first, with the command that began it.");
        }

        var plan = store.ReadPlan();
        if (plan.Definition.Simulation is not null && FirstFlagOf(tables) is { } tableFlag)
        {
            throw new RefusalException($"{folder} holds a simulation, to which {tableFlag} does not apply.");
        }

        var notes = store.Notes;
        var ratingFiles = notes.Sources.Where(source => source.Kind == RunNotes.Ratings).SelectMany(source => source.Files);
        notes = WithStimulusCodesNamed(notes) with { Synthetic = notes.Synthetic ?? DemoFiles.AreInside(folder, ratingFiles) };
        var given = tables is { CovariatesPath: null, StimuliPath: null } ? null : new SharedFlags(reading, []);
        return new PreparedRun(plan, StudyPreparation.WithTables(notes, plan.Definition.Study, tables, Merge(notes, reading, tables), given));
    }

    /// <summary>A run of 0.2.0 that had no model stored its stimuli's traits without the warnings about them.</summary>
    private static RunNotes WithStimulusCodesNamed(RunNotes notes)
    {
        if (notes.Sources.FirstOrDefault(source => source.Kind == RunNotes.Stimuli) is not { Severities: null, Files: [var file] } stored)
        {
            return notes;
        }

        var findings = new Findings();
        foreach (var trait in notes.Tables.StimulusCovariates ?? [])
        {
            MissingCodeCheck.Warn(trait, file.Path, findings);
        }

        var warnings = stored.Ranked.Union(StudyPreparation.WarningsOf(findings.Warnings)).ToList();
        return warnings.Count > stored.Warnings.Count ? notes.With(InputSource.Of(stored.Kind, stored.Files, warnings)) : notes;
    }

    /// <summary>The run's own reading options, but for those that are given now.</summary>
    private static InputOptions Merge(RunNotes notes, InputOptions reading, TableRequest tables)
    {
        var flags = new Dictionary<string, string>(notes.InputFlags);
        var readsNoFile = tables is { CovariatesPath: null, StimuliPath: null };
        foreach (var (flag, value) in reading.ToFlags())
        {
            if (readsNoFile && flags.GetValueOrDefault(flag) != value)
            {
                throw new RefusalException(
                    $"Here --{flag} says how to read --covariates or --stimuli, and neither is given. "
                    + $"What the run read is stored as it was read; to read that again, repeat the run's command with --{flag} and --overwrite.");
            }

            flags[flag] = value;
        }

        return InputOptions.FromFlags(flags);
    }

    private static string? FirstFlagOf(TableRequest tables) => tables switch
    {
        { CovariatesPath: not null } => "--covariates",
        { StimuliPath: not null } => "--stimuli",
        { Model: not null } => "--model",
        { Levels: not null } => "--levels",
        { ExcludeNegative: not null } => "--exclude-negative",
        { Curves: not null } => "--curves",
        { BinSeconds: not null } => "--bin",
        _ => null,
    };
}
