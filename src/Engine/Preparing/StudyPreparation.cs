using Empalign.Analysis.Planning;
using Empalign.Analysis.Studies;
using Empalign.Coordinator.Storage;
using Empalign.Input;
using Empalign.Input.Curves;
using Empalign.Input.Flags;
using Empalign.Input.Readers;
using Empalign.Input.Traits;

namespace Empalign.Engine.Preparing;

/// <summary>The steps from a request to a plan.</summary>
internal static class StudyPreparation
{
    public static PreparedRun Prepare(StudyRequest request)
    {
        if (request.Perceivers is null)
        {
            throw new RefusalException("A run needs the perceivers' ratings.");
        }

        var reading = ReadRatings(request);
        return PreparedRun.Of(new RunDefinition(reading.Study, request.Analysis), NotesOf(reading, request.Tables, request.Reading));
    }

    /// <summary>With no perceivers, the study holds the targets alone.</summary>
    public static StudyReading ReadRatings(StudyRequest request)
    {
        OptionLimits.Check(request.Analysis);
        if (request.Perceivers is null)
        {
            return request.Targets.IsConsensus
                ? throw new RefusalException("--targets consensus needs --perceivers.")
                : StudyReader.ReadTargets(request.Targets, request.Reading);
        }

        return request.Perceivers.IsConsensus
            ? throw new RefusalException("Only the targets can be a consensus.")
            : StudyReader.Read(request.Targets, request.Perceivers, request.Reading);
    }

    public static RunNotes NotesOf(StudyReading reading, TableRequest tables, InputOptions options, List<TraitFile>? traitFiles = null)
    {
        var warnings = WarningsOf(reading.Findings);
        var flags = options.ToFlags();
        if (new ReadingRules(options).NamePartners)
        {
            flags[FlagName.Targets] = Partners.Keyword;
        }

        var notes = RunNotes.OfRatings(flags, reading.Files, warnings) with { Synthetic = DemoFiles.AreSynthetic(reading.Files) };
        return WithTables(notes, reading.Study, tables, options, new SharedFlags(options, reading.Uses), traitFiles);
    }

    /// <summary>The notes, with whatever <paramref name="tables"/> gives in place of what they had. Its files join <paramref name="files"/>.</summary>
    public static RunNotes WithTables(RunNotes notes, Study study, TableRequest tables, InputOptions reading, SharedFlags? given, List<TraitFile>? files = null)
    {
        OptionLimits.Check(tables);
        var options = notes.Tables with
        {
            ExcludeNegative = tables.ExcludeNegative ?? notes.Tables.ExcludeNegative,
            Curves = tables.Curves ?? notes.Tables.Curves,
            BinSeconds = tables.BinSeconds ?? notes.Tables.BinSeconds,
            Model = tables.Model == ModelPreparation.None ? null : tables.Model ?? notes.Tables.Model,
            Levels = tables.Levels == ModelPreparation.None ? null : tables.Levels ?? notes.Tables.Levels,
        };
        if (tables.CovariatesPath is { } covariatesPath)
        {
            var read = CovariateReader.Read(covariatesPath, study, reading, hasModel: options.Model is not null);
            Note(read.Source);
            options = options with { Covariates = read.Covariates, PerceiverCategories = read.Categories };
        }

        if (tables.StimuliPath is { } stimuliPath)
        {
            var read = GroupReader.Read(stimuliPath, study, reading, hasModel: options.Model is not null);
            Note(read.Source);
            options = options with { Groups = read.Groups, StimulusCategories = read.Categories, StimulusCovariates = read.Covariates };
        }

        if (given is not null)
        {
            notes = notes.With(InputSource.Of("flags", [], WarningsOf(given.Unused())));
        }

        ModelPreparation.Check(options, study, tables);
        return notes with { Tables = options };

        void Note(TraitFile source)
        {
            notes = notes.With(InputSource.Of(source.File.Role, [source.File], WarningsOf(source.Findings)));
            given?.Note(source.Use);
            files?.Add(source);
        }
    }

    public static List<Warning> WarningsOf(IEnumerable<Finding> findings) => [.. findings.Select(finding => finding.AsWarning())];
}
