using Empalign.Analysis.Planning;
using Empalign.Analysis.Results;
using Empalign.Analysis.Summaries;
using Empalign.Cli.Views;
using Empalign.Coordinator.Storage;
using Empalign.Protocol;
using Empalign.Report;
using Empalign.Report.Csv;
using Empalign.Report.Html;
using Empalign.Report.Wording;

namespace Empalign.Cli.Running;

/// <summary>What a finished run gives the user: the files in its folder, then the closing summary.</summary>
internal sealed class RunOutputs(RunPlan plan, RunStore store, RunNotes notes, string folder)
{
    private StudyStatistics? _study;
    private SimulationStatistics? _simulation;

    public void Write(CancellationToken interruption)
    {
        using var files = new OutputFiles(folder);
        List<string> warnings = [.. notes.Warnings, .. plan.Warnings()];
        if (plan.Definition.Simulation is null)
        {
            var results = ResultReader.Read(plan, store.Read, notes.Tables.ExcludeNegative);
            _study = StudyTables.Write(new StudyAnalysis(results, notes.Tables), files, interruption);
            warnings.AddRange(_study.Notices.Select(notice => notice.Text()));
            HtmlReport.Write(results, _study, Describe(warnings), files, interruption);
        }
        else
        {
            _simulation = SimulationTable.Write(plan, store.Read, files, interruption);
            warnings.AddRange(_simulation.Notices.Select(notice => notice.Text()));
            HtmlReport.Write(plan.Definition.Analysis, _simulation, Describe(warnings), files);
        }

        files.Write("run.json", stream => RunJson.Write(stream, plan, store, notes, warnings, _study?.Refitted ?? [], folder));
        interruption.ThrowIfCancellationRequested();
        files.Publish();
    }

    /// <summary>Prints the summary of what <see cref="Write"/> wrote, and returns the exit code.</summary>
    public int Conclude()
    {
        if (_study is not null)
        {
            Terminal.Warnings(_study.Notices.Select(notice => notice.Text()));
            if (_study.Refitted.Count > 0 && !plan.Definition.Study.Consensus)
            {
                Terminal.Notes([PlanNoticeText.Swings(_study.Refitted, refitted: true)]);
            }

            StudySummaryView.Print(_study);
        }

        if (_simulation is not null)
        {
            Terminal.Warnings(_simulation.Notices.Select(notice => notice.Text()));
            SimulationView.Print(_simulation);
        }

        Terminal.Print($"The tables are in {folder}. To see the results, open {Path.Join(folder, "report.html")}");
        if (store.Status.Failed is not (> 0 and var failed))
        {
            return ExitCode.Done;
        }

        Terminal.Errors([$"{failed:N0} of {plan.JobCount:N0} jobs failed. run.log gives the reasons, and the run's own command tries them again."]);
        return ExitCode.SomeJobsFailed;
    }

    private RunDescription Describe(List<string> warnings)
    {
        var flags = plan.Definition.Flags();
        foreach (var (flag, value) in notes.InputFlags)
        {
            flags[flag] = value;
        }

        if (notes.Tables.ExcludeNegative)
        {
            flags["exclude-negative"] = "true";
        }

        // A simulation's built-in targets come from no file.
        var synthetic = notes.Sources.Where(source => source.Kind == "ratings").SelectMany(source => source.Files).All(DemoFiles.Includes);
        return new RunDescription(ProgramVersion.Current, flags, warnings, synthetic);
    }
}
