using System.CommandLine;

namespace Empalign.Benchmarks.Runs;

/// <summary>How time and memory grow with ten times the jobs and ten times the recording, under the banded methods.</summary>
internal static class GrowthCommand
{
    private static readonly string[] Banded = ["--methods", "penalized,smooth"];

    public static Command Create()
    {
        var command = new Command("growth", "Time runs of up to ten million jobs, and long recordings.") { TimedProcess.ProgramOption };
        command.SetAction(parsed => Run(parsed.GetRequiredValue(TimedProcess.ProgramOption)));
        return command;
    }

    private static void Run(string program)
    {
        using var bench = new Workbench();
        void Series(string title, IEnumerable<(string Size, string[] Arguments)> runs)
        {
            Console.WriteLine(title);
            double? before = null;
            foreach (var (size, arguments) in runs)
            {
                var run = TimedProcess.Run(program, [.. arguments, .. Banded]);
                Console.WriteLine($"  {size}: {run.Seconds:F1} s, {run.PeakMegabytes} MB" + (before is null ? "" : $", {run.Seconds / before:F1} times as long"));
                before = run.Seconds;
            }
        }

        int[] perceiverCounts = [2_000, 20_000, 200_000], clipCounts = [12, 120];
        Series("More perceivers, at 50 settings", perceiverCounts.Select(count => ($"{50 * count:N0} jobs", (string[])[.. bench.Clip(count), "--nu", "0.4:10:0.4"])));

        var study = bench.Clip(20_000);
        Series("More settings, on the same input", [("1,000,000 jobs", [.. study, "--nu", "0.4:10:0.4"]), ("10,000,000 jobs", [.. study, "--nu", "0.04:10:0.04"])]);

        Series("A longer recording, with 1,000 perceivers", clipCounts.Select(clips =>
            ($"{clips} clips end to end", (string[])[.. bench.Recording(1000, clips), "--knot-spacing", "4"])));
    }
}
