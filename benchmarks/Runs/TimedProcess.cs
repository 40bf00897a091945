using System.Collections.Concurrent;
using System.CommandLine;
using System.Diagnostics;

namespace Empalign.Benchmarks.Runs;

/// <summary>The whole program in a process of its own, with the time of each line that it writes to standard error.</summary>
internal sealed class TimedProcess : IDisposable
{
    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(50);

    private readonly Process _process = new();
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly ConcurrentQueue<(double Seconds, string Text)> _lines = new();

    public TimedProcess(string program, params string[] arguments)
    {
        _process.StartInfo = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        _process.ErrorDataReceived += (_, line) => _lines.Enqueue((_clock.Elapsed.TotalSeconds, line.Data ?? ""));
        _process.Start();
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public static Option<string> ProgramOption { get; } = new("--empalign")
    {
        Description = "The installed program. By default, the one built beside the benchmarks.",
        DefaultValueFactory = _ => Path.Combine(AppContext.BaseDirectory, "empalign"),
    };

    public double Seconds { get; private set; }

    public long PeakMegabytes { get; private set; }

    public TimeSpan ProcessorTime => _process.TotalProcessorTime;

    /// <summary>Runs the program to its end. What it returns holds only the measurements.</summary>
    public static TimedProcess Run(string program, params string[] arguments)
    {
        using var process = new TimedProcess(program, arguments);
        process.Finish();
        return process;
    }

    public static double Median(int runs, Func<double> measure) => Enumerable.Range(0, runs).Select(_ => measure()).Order().ElementAt(runs / 2);

    /// <summary>Waits for a line that has this text.</summary>
    public (double Seconds, string Text) Line(string text)
    {
        while (true)
        {
            var ended = Seconds > 0 || _process.HasExited;
            if (_lines.FirstOrDefault(line => line.Text.Contains(text, StringComparison.Ordinal)) is { Text: not null } found)
            {
                return found;
            }

            Thread.Sleep(ended ? throw Failure($"never said '{text}'") : Glance);
        }
    }

    public void Finish()
    {
        while (!_process.WaitForExit(Glance))
        {
            try
            {
                _process.Refresh();
                PeakMegabytes = Math.Max(PeakMegabytes, _process.PeakWorkingSet64 >> 20);
            }
            catch (InvalidOperationException)
            {
                // It has just ended.
            }
        }

        Seconds = _clock.Elapsed.TotalSeconds;
        _process.WaitForExit();
        if (_process.ExitCode != 0)
        {
            throw Failure($"exited with {_process.ExitCode}");
        }
    }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
    }

    private InvalidOperationException Failure(string what) => new($"The program {what}:\n{string.Join('\n', _lines.Select(line => line.Text))}");
}
