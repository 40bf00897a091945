using System.CommandLine;
using System.Text.Json;
using Empalign.Cli.Options;
using Empalign.Cli.Running;
using Empalign.Cli.Views;
using Empalign.Coordinator;
using Empalign.Coordinator.Storage;

namespace Empalign.Cli.Commands;

internal sealed class StatusCommand : CommandWithExample
{
    private static readonly Argument<string> Folder = new("DIR") { Description = "The run's output folder." };
    private static readonly Option<bool> Json = Flag.Switch("--json", "Print JSON, for scripts.");

    public StatusCommand()
        : base("status", "Say how far a run has come, also while it runs.", "empalign status results --json")
    {
        Arguments.Add(Folder);
        AddAll(Json);
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken interruption)
    {
        var folder = parsed.GetRequiredValue(Folder);
        var running = RunFolder.IsLocked(folder);
        using var store = RunFolder.OpenStore(folder);
        var (done, total, failed, last) = store.Status;
        var finished = done == total && File.Exists(Path.Join(folder, "run.json"));
        var state = running ? "running" : finished ? "finished" : "stopped";
        var progress = new RunProgress(done, total, last?.Retries ?? 0, running ? last?.JobsPerSecond ?? 0 : 0, running ? last?.Workers ?? [] : []);
        if (parsed.GetValue(Json))
        {
            PrintJson(state, progress, failed);
        }
        else
        {
            Terminal.Print($"The run in {folder} is {state}." + (state == "stopped" ? " The command that began it carries it on." : ""));
            Terminal.Print(ProgressText.Overall(progress, running) + (failed > 0 ? $", {failed:N0} failed" : ""));
            ProgressText.Workers(progress).ToList().ForEach(Terminal.Print);
        }

        return Task.FromResult(ExitCode.Done);
    }

    private static void PrintJson(string state, RunProgress progress, long failed)
    {
        using var output = Console.OpenStandardOutput();
        using var json = new Utf8JsonWriter(output, RunJson.Layout);
        json.WriteStartObject();
        json.WriteNumber("done", progress.Done);
        json.WriteNumber("total", progress.Total);
        json.WriteNumber("failed", failed);
        json.WriteNumber("retries", progress.Retries);
        json.WriteString("state", state);
        json.WriteNumber("jobs_per_second", Math.Round(progress.JobsPerSecond, 1));
        json.WriteStartArray("workers");
        foreach (var worker in progress.Workers)
        {
            json.WriteStartObject();
            json.WriteString("name", worker.Name);
            json.WriteNumber("threads", worker.Threads);
            json.WriteNumber("done", worker.JobsDone);
            json.WriteNumber("jobs_per_second", Math.Round(worker.JobsPerSecond, 1));
            json.WriteString("last_contact", worker.LastContact);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteEndObject();
        json.Flush();
        output.Write("\n"u8);
    }
}
