using Empalign.Coordinator;

namespace Empalign.Cli.Views;

/// <summary>A run's progress in words, for the progress view and for `status`.</summary>
internal static class ProgressText
{
    public static string Overall(RunProgress progress, bool running = true)
    {
        var text = $"{progress.Done:N0} of {progress.Total:N0} jobs ({100 * progress.Done / progress.Total}%)";
        var pace = !running ? ""
            : progress.Done == progress.Total ? ", writing the tables"
            : progress.Workers.Count == 0 ? ", waiting for workers"
            : progress.JobsPerSecond > 0 ? $", {progress.JobsPerSecond:N0} a second, {Duration((progress.Total - progress.Done) / progress.JobsPerSecond)} left"
            : "";
        return text + pace + (progress.Retries > 0 ? $", {progress.Retries:N0} retries" : "");
    }

    public static IEnumerable<string> Workers(RunProgress progress) => progress.Workers.Select(worker =>
        $"  {worker.Name}: {worker.Threads} thread{(worker.Threads == 1 ? "" : "s")}, {worker.JobsPerSecond:N0} jobs a second, "
        + $"last contact {Duration(Math.Max(0, (DateTimeOffset.UtcNow - worker.LastContact).TotalSeconds))} ago");

    private static string Duration(double seconds) => seconds switch
    {
        < 100 => $"{seconds:F0} s",
        < 6000 => $"{seconds / 60:F0} min",
        _ => $"{seconds / 3600:N1} h",
    };
}
