using Empalign.Cli.Views;
using Empalign.Engine;

namespace Empalign.Cli.Commands;

/// <summary>A run as the terminal shows it: its progress, then its closing summary and exit code.</summary>
internal static class TerminalRun
{
    public static async Task<int> WatchAsync(RunOptions options, Func<RunOptions, Task<RunResult>> start)
    {
        RunResult result;
        using (var view = new ProgressView(showWorkers: options.Workers is not null))
        {
            result = await start(options with { Progress = view, Messages = view, Isolation = ComputeBatchCommand.Isolation, EndsProcess = true });
        }

        return Conclude(result);
    }

    /// <summary>Prints the closing summary, and returns the exit code.</summary>
    public static int Conclude(RunResult result)
    {
        Terminal.Messages(result.ClosingMessages);
        if (result.Study is { } study)
        {
            StudySummaryView.Print(study);
            ModelView.Print(study);
        }

        if (result.Simulation is { } simulation)
        {
            SimulationView.Print(simulation);
        }

        Terminal.Print($"The tables are in {result.Folder}. To see the results, open {Path.Join(result.Folder, "report.html")}");
        if (result.FailedJobs > 0)
        {
            Terminal.Errors(
                [$"{result.FailedJobs:N0} of {result.TotalJobs:N0} jobs failed. run.log gives the reasons, and the run's own command tries them again."]);
            return ExitCode.SomeJobsFailed;
        }

        if (result.WhyEmpty is { } why)
        {
            Terminal.Errors([why]);
            return ExitCode.BadInput;
        }

        return ExitCode.Done;
    }
}
