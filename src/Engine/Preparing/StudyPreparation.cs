using Empalign.Analysis.Planning;
using Empalign.Analysis.Studies;
using Empalign.Coordinator.Storage;
using Empalign.Input;
using Empalign.Input.Readers;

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
        var notes = WithTables(NotesOf(reading, request.Reading), reading.Study, request.Tables, request.Reading);
        return PreparedRun.Of(new RunDefinition(reading.Study, request.Analysis), notes);
    }

    /// <summary>With no perceivers, the study holds the targets alone.</summary>
    public static StudyReading ReadRatings(StudyRequest request)
    {
        OptionLimits.Check(request.Analysis);
        var targets = SourceOf(request.Targets);
        if (request.Perceivers is null)
        {
            return StudyReader.ReadTargets(targets ?? throw new RefusalException("--targets consensus needs --perceivers."), request.Reading);
        }

        var perceivers = SourceOf(request.Perceivers) ?? throw new RefusalException("Only the targets can be a consensus.");
        return StudyReader.Read(targets, perceivers, request.Reading);
    }

    public static RunNotes NotesOf(StudyReading reading, InputOptions options) =>
        RunNotes.OfRatings(options.ToFlags(), reading.Files, reading.Warnings) with { Synthetic = DemoFiles.AreSynthetic(reading.Files) };

    /// <summary>The notes, with whatever <paramref name="tables"/> gives in place of what they had.</summary>
    public static RunNotes WithTables(RunNotes notes, Study study, TableRequest tables, InputOptions reading)
    {
        var options = notes.Tables with
        {
            ExcludeNegative = tables.ExcludeNegative ?? notes.Tables.ExcludeNegative,
            Curves = tables.Curves ?? notes.Tables.Curves,
        };
        if (tables.CovariatesPath is { } covariatesPath)
        {
            var read = CovariateReader.Read(covariatesPath, study, reading);
            notes = notes.With(new InputSource("covariates", [read.File], read.Warnings));
            options = options with { Covariates = read.Covariates };
        }

        if (tables.StimuliPath is { } stimuliPath)
        {
            var read = GroupReader.Read(stimuliPath, study, reading);
            notes = notes.With(new InputSource("stimuli", [read.File], read.Warnings));
            options = options with { Groups = read.Groups };
        }

        return notes with { Tables = options };
    }

    private static Input.Readers.RatingSource? SourceOf(RatingSource source) => source switch
    {
        { Path: { } path } => Input.Readers.RatingSource.FromPath(path),
        { Curves: { } curves } => Input.Readers.RatingSource.FromMemory(
            [.. curves.Select(curve => new MemoryCurve(curve.Perceiver, curve.Stimulus, curve.TimesSeconds, curve.Values))]),
        _ => null,
    };
}
