using System.Text.Json;
using Empalign.Analysis.Methods;
using Empalign.Analysis.Tables;
using Empalign.Engine;
using Empalign.Engine.Checking;
using Empalign.Report.Wording;

namespace Empalign.Cli.Views;

/// <summary>What `status` prints, for people and for scripts.</summary>
internal static class StatusView
{
    private const int MostRows = 120;

    public static void Print(string folder, RunStatus status)
    {
        var advice = status.State == RunState.Stopped ? " The command that began it carries it on." : "";
        Terminal.Print($"The run in {folder} is {NameOf(status.State)}.{advice}");
        Terminal.Print(ProgressText.Overall(status));
        ProgressText.Workers(status).ToList().ForEach(Terminal.Print);

        var rows = status.Summary.Take(MostRows + 1).ToList();
        if (rows.Count == 0)
        {
            return;
        }

        Terminal.PrintTable(["stimulus", "method", "nu", "n", "mean r", "mean phase distance"], 2, rows.Take(MostRows).Select(CellsOf));
        var cutShort = rows.Count > MostRows ? $"These are the first {MostRows} lines; --json gives them all. " : "";
        Terminal.Print(cutShort + SummaryNoticeText.PhaseCaution);
    }

    public static void PrintJson(RunStatus status)
    {
        var json = new
        {
            Done = status.DoneJobs,
            Total = status.TotalJobs,
            Failed = status.FailedJobs,
            status.Progress.Retries,
            State = NameOf(status.State),
            JobsPerSecond = Math.Round(status.JobsPerSecond, 1),
            Workers = status.Progress.Workers.Select(worker =>
                new { worker.Name, worker.Threads, Done = worker.JobsDone, JobsPerSecond = Math.Round(worker.JobsPerSecond, 1), worker.LastContact }),
            Summary = status.Summary.Select(row =>
                new { row.Stimulus, Method = row.Method.Name(), Nu = row.NuSeconds, N = row.Count, row.MeanR, row.MeanPhaseDistance }),
        };
        Console.Out.Write(JsonSerializer.Serialize(json, CheckJson.Options) + "\n");
    }

    private static string NameOf(RunState state) => state.ToString().ToLowerInvariant();

    private static string[] CellsOf(RunningMeanRow row) =>
        [row.Stimulus, row.Method.Name(), $"{row.NuSeconds}", $"{row.Count:N0}", $"{row.MeanR:F3}", $"{row.MeanPhaseDistance:F3}"];
}
