using Empalign.Analysis.Results;
using Empalign.Analysis.Studies;
using Empalign.Analysis.Summaries;
using Empalign.Coordinator.Storage;
using Empalign.Engine.Preparing;
using Empalign.Protocol;
using Empalign.Report;
using Empalign.Report.Csv;
using Empalign.Report.Html;
using Empalign.Report.Wording;

namespace Empalign.Engine.Outputs;

/// <summary>Writes the files of a run whose jobs are all committed. They appear together, or not at all.</summary>
internal static class RunOutputs
{
    public static RunResult Write(PreparedRun run, RunStore store, RunFolder folder, CancellationToken cancellation)
    {
        using var files = new OutputFiles(folder.Path);
        var counts = new RunResult { Folder = folder.Path, TotalJobs = run.Plan.JobCount, FailedJobs = store.Status.Failed, OpeningMessages = run.Messages };
        var result = run.Plan.Definition.Simulation is null
            ? WriteStudy(run, store, counts, files, cancellation)
            : WriteSimulation(run, store, counts, files, cancellation);
        files.Write(RunJson.FileName, stream => RunJson.Write(stream, run, store, result));
        cancellation.ThrowIfCancellationRequested();
        folder.ConfirmHeld();
        files.Publish();
        return result;
    }

    public static StudyAnalysis AnalysisOf(PreparedRun run, RunStore store) =>
        new(ResultReader.Read(run.Plan, ResultsIn(store), run.Notes.Tables.ExcludeNegative), run.Notes.Tables);

    private static StoredResults ResultsIn(RunStore store) => new(store.Results.Read, store.StageInputs.FindingsOf);

    private static RunResult WriteStudy(PreparedRun run, RunStore store, RunResult counts, OutputFiles files, CancellationToken cancellation)
    {
        var analysis = AnalysisOf(run, store);
        var statistics = Report.Csv.StudyTables.Write(analysis, files, cancellation);
        var result = counts with
        {
            Study = statistics,
            ClosingMessages = [.. ClosingMessages.Of(run.Plan, statistics)],
            WhyEmpty = ClosingMessages.WhyEmpty(statistics),
        };
        HtmlReport.Write(analysis.Run, statistics, Describe(run, result), files, cancellation);
        return result;
    }

    private static RunResult WriteSimulation(PreparedRun run, RunStore store, RunResult counts, OutputFiles files, CancellationToken cancellation)
    {
        var statistics = SimulationTable.Write(run.Plan, ResultsIn(store), files, cancellation);
        var result = counts with
        {
            Simulation = statistics,
            ClosingMessages = [.. statistics.Notices.Select(notice => RunMessage.Warning(notice.Text()))],
        };
        HtmlReport.Write(run.Plan.Definition.Analysis, statistics, Describe(run, result), files);
        return result;
    }

    private static RunDescription Describe(PreparedRun run, RunResult result)
    {
        var flags = run.Plan.Definition.Flags().Concat(run.Notes.InputFlags).ToDictionary();
        if (run.Notes.Tables.ExcludeNegative)
        {
            flags["exclude-negative"] = "true";
        }

        if (run.Notes.Tables.Model is { } model)
        {
            flags["model"] = Phrase.Shell(model);
        }

        return new RunDescription(ProgramVersion.Current, flags, result.Warnings, run.Notes.Synthetic == true)
        {
            Notes = result.Notes,
            RefittedCount = RunJson.Refitted(run.Plan, result).Count(),
        };
    }
}
