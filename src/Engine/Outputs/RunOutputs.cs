using Empalign.Analysis.Planning;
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
    public static RunResult Write(PreparedRun run, RunStore store, FolderLock held, CancellationToken cancellation)
    {
        using var files = new OutputFiles(held.Folder);
        var (result, writeReport) = WriteTables(run, store, files, cancellation);
        writeReport(Describe(run, result));
        files.Write(OutputFiles.RunJsonName, stream => RunJson.Write(stream, run, store, result));
        cancellation.ThrowIfCancellationRequested();
        held.Claim?.Refresh();
        held.ThrowIfLost();

        // These concern the folder and not the results, so they stay out of run.json and the report.
        var movedAside = files.Publish().Select(RunMessage.Warning);
        return result with { ClosingMessages = [.. result.ClosingMessages, .. movedAside] };
    }

    /// <summary>Writes the tables without publishing them, and returns what came of it with the means to add the report.</summary>
    public static (RunResult Result, Action<RunDescription> WriteReport) WriteTables(
        PreparedRun run, RunStore store, OutputFiles files, CancellationToken cancellation)
    {
        var counts = new RunResult { Folder = files.Folder, TotalJobs = run.Plan.JobCount, FailedJobs = store.Status.Failed, OpeningMessages = run.Messages };
        if (run.Plan.Definition.Simulation is not null)
        {
            var recovery = SimulationStatistics.Of(run.Plan, ResultsIn(store), cancellation);
            CsvTables.Write(recovery, files);
            var simulated = counts with { Simulation = recovery, ClosingMessages = [.. recovery.Notices.Select(notice => RunMessage.Warning(notice.Text()))] };
            return (simulated, description => HtmlReport.Write(run.Plan.Definition.Analysis, recovery, description, files));
        }

        var analysis = AnalysisOf(run, store);
        var statistics = CsvTables.Write(analysis, files, cancellation);
        var result = counts with
        {
            Study = statistics,
            ClosingMessages = [.. ClosingMessages.Of(run.Plan, statistics)],
            WhyEmpty = ClosingMessages.WhyEmpty(statistics),
        };
        return (result, description => HtmlReport.Write(analysis.Run, statistics, description, files, cancellation));
    }

    public static void RefuseToReplaceInput(PreparedRun run, string folder) =>
        RunFolder.RefuseToReplaceInput(folder, run.Notes, [.. OutputFiles.ResultNames, OutputFiles.ResultsRecordName]);

    public static StudyAnalysis AnalysisOf(PreparedRun run, RunStore store) =>
        new(ResultReader.Read(run.Plan, ResultsIn(store), run.Notes.Tables.ExcludeNegative), run.Notes.Tables);

    private static StoredResults ResultsIn(RunStore store) => new(store.Results.Read, store.StageInputs.FindingsOf);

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

        if (run.Notes.Tables.Levels is { } levels)
        {
            flags["levels"] = Phrase.Shell(levels);
        }

        return new RunDescription(ProgramVersion.Current, flags, result.Warnings, run.Notes.Synthetic == true)
        {
            GraveWarningCount = result.GraveWarningCount,
            Notes = result.Notes,
            RefittedCount = RunJson.Refitted(run.Plan, result).Count(),
        };
    }
}

/// <summary>What only a study's results can show.</summary>
internal static class ClosingMessages
{
    public static IEnumerable<RunMessage> Of(RunPlan plan, StudyStatistics statistics)
    {
        foreach (var warning in RunMessage.Warnings(statistics.Notices.Select(SummaryNoticeText.AsWarning)))
        {
            yield return warning;
        }

        // The plan has named those in a consensus already.
        if (statistics.Refitted.Count > 0 && !plan.Definition.Study.Consensus)
        {
            yield return RunMessage.Note(PlanNoticeText.Swings(statistics.Refitted, refitted: true));
        }
    }

    /// <summary>Null when some pair is analysed.</summary>
    public static string? WhyEmpty(StudyStatistics statistics)
    {
        if (statistics.AnalysedPairCount > 0)
        {
            return null;
        }

        var reasons = statistics.Exclusions.Select(exclusion =>
            $"{exclusion.PairCount:N0} {exclusion.Status.Name()} ({exclusion.Status.Reason()}), such as {exclusion.FirstPairs[0].Key}");
        return $"No pair can be analysed, of {statistics.PairCount:N0}: {string.Join("; ", reasons)}.";
    }
}
