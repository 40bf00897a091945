using Empalign.Analysis.Methods;
using Empalign.Analysis.Studies;
using Empalign.Engine;

namespace Empalign.Cli.Views;

/// <summary>A run's progress in words, for the progress view and for `status`.</summary>
internal static class ProgressText
{
    private const int MostStimuli = 4;

    public static string Overall(RunStatus status)
    {
        var retries = status.Progress.Retries;
        return $"{status.DoneJobs:N0} of {status.TotalJobs:N0} jobs ({100 * status.DoneJobs / status.TotalJobs}%)"
            + Pace(status)
            + (retries > 0 ? $", {retries:N0} retries" : "")
            + (status.FailedJobs > 0 ? $", {status.FailedJobs:N0} failed" : "");
    }

    public static IEnumerable<string> Workers(RunStatus status) => status.Progress.Workers.Select(worker =>
        $"  {worker.Name}: {Phrase.Count(worker.Threads, "thread")}, {worker.JobsPerSecond:N0} jobs a second, "
        + $"last contact {Duration(Math.Max(0, (DateTimeOffset.UtcNow - worker.LastContact).TotalSeconds))} ago");

    /// <summary>The means so far of the run's headline method, for the last few stimuli that have results.</summary>
    public static IEnumerable<string> Means(RunStatus status) => status.Headlines.TakeLast(MostStimuli).Select(row =>
        $"  {row.Stimulus}, {row.Method.Name()}{(row.NuSeconds is { } nu ? $" at nu {nu}" : "")}: "
        + (row.Count == 0 ? "no usable rating yet" : $"mean r {row.MeanR:F3}, phase distance {row.MeanPhaseDistance:F3}, n = {row.Count:N0}"));

    private static string Pace(RunStatus status) => status switch
    {
        { State: not RunState.Running } => "",
        _ when status.DoneJobs == status.TotalJobs => ", writing the tables",
        { Progress.Workers.Count: 0 } => ", waiting for workers",
        { JobsPerSecond: > 0 and var rate } => $", {rate:N0} a second, {Duration((status.TotalJobs - status.DoneJobs) / rate)} left",
        _ => "",
    };

    private static string Duration(double seconds) => seconds switch
    {
        < 100 => $"{seconds:F0} s",
        < 6000 => $"{seconds / 60:F0} min",
        _ => $"{seconds / 3600:N1} h",
    };
}
