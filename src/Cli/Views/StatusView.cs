using System.Text;
using System.Text.Json;
using Empalign.Analysis.Methods;
using Empalign.Analysis.Tables;
using Empalign.Coordinator.Storage;
using Empalign.Engine;
using Empalign.Engine.Outputs;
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
        using var output = new MemoryStream();
        using var json = new Utf8JsonWriter(output, RunJson.Layout);
        json.WriteStartObject();
        json.WriteNumber("done", status.DoneJobs);
        json.WriteNumber("total", status.TotalJobs);
        json.WriteNumber("failed", status.FailedJobs);
        json.WriteNumber("retries", status.Progress.Retries);
        json.WriteString("state", NameOf(status.State));
        json.WriteNumber("jobs_per_second", Math.Round(status.JobsPerSecond, 1));
        WriteObjects(json, "workers", status.Progress.Workers, WriteWorker);
        WriteObjects(json, "summary", status.Summary, WriteMeans);
        json.WriteEndObject();
        json.Flush();
        Console.Out.Write(Encoding.UTF8.GetString(output.ToArray()) + "\n");
    }

    private static string NameOf(RunState state) => state.ToString().ToLowerInvariant();

    private static string[] CellsOf(RunningMeanRow row) =>
        [row.Stimulus, row.Method.Name(), $"{row.NuSeconds}", $"{row.Count:N0}", $"{row.MeanR:F3}", $"{row.MeanPhaseDistance:F3}"];

    private static void WriteObjects<T>(Utf8JsonWriter json, string name, IEnumerable<T> items, Action<Utf8JsonWriter, T> writeMembers)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            json.WriteStartObject();
            writeMembers(json, item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void WriteWorker(Utf8JsonWriter json, WorkerProgress worker)
    {
        json.WriteString("name", worker.Name);
        json.WriteNumber("threads", worker.Threads);
        json.WriteNumber("done", worker.JobsDone);
        json.WriteNumber("jobs_per_second", Math.Round(worker.JobsPerSecond, 1));
        json.WriteString("last_contact", worker.LastContact);
    }

    private static void WriteMeans(Utf8JsonWriter json, RunningMeanRow row)
    {
        json.WriteString("stimulus", row.Stimulus);
        json.WriteString("method", row.Method.Name());
        WriteOptional(json, "nu", row.NuSeconds);
        json.WriteNumber("n", row.Count);
        WriteOptional(json, "mean_r", row.MeanR);
        WriteOptional(json, "mean_phase_distance", row.MeanPhaseDistance);
    }

    private static void WriteOptional(Utf8JsonWriter json, string name, double? value)
    {
        if (value is { } number)
        {
            json.WriteNumber(name, number);
        }
        else
        {
            json.WriteNull(name);
        }
    }
}
