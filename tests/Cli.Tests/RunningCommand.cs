using System.Text;
using System.Text.RegularExpressions;

namespace Empalign.Cli.Tests;

/// <summary>A command that has been started, here or in a process of its own. It ends with the test at the latest.</summary>
internal abstract class RunningCommand : IDisposable
{
    public string Output => PrintedOutput.ToString();

    public string Errors => PrintedErrors.ToString();

    public bool HasExited => ExitCode.IsCompleted;

    protected Transcript PrintedOutput { get; } = new();

    protected Transcript PrintedErrors { get; } = new();

    /// <summary>Known once the command has ended, and all that it printed has been heard.</summary>
    protected abstract Task<int> ExitCode { get; }

    public async Task<int> Ends()
    {
        await ((Task)ExitCode.WaitAsync(Eventually.Limit)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Assert.True(HasExited, $"The command did not end:\n{Errors}");
        return await ExitCode;
    }

    /// <summary>Waits for its end, which must have this exit code and no stack trace.</summary>
    public async Task<(string Output, string Errors)> Exits(int exitCode)
    {
        var actual = await Ends();
        Assert.True(actual == exitCode, $"Exit code {actual}, not {exitCode}:\n{Output}\n{Errors}");

        // The log that --verbose adds may quote one, as when a connection closes.
        var ownLines = Errors.Split('\n').Where(line => !Regex.IsMatch(line, @"Akka \w+ from "));
        Assert.DoesNotContain(ownLines, line => line.Contains("   at ", StringComparison.Ordinal));
        return (Output, Errors);
    }

    public async Task Says(string text, int times = 1)
    {
        bool HasSaid() => Errors.AsSpan().Count(text) >= times;
        string Complaint() => $"It did not say '{text}' {times} time(s):\n{Errors}";
        await Eventually.True(() => HasExited || HasSaid(), Complaint);
        Assert.True(HasSaid(), Complaint());
    }

    public abstract void Dispose();

    /// <summary>Text that one thread may read while another adds to it.</summary>
    protected sealed class Transcript
    {
        private readonly StringBuilder _text = new();

        public void Add(ReadOnlySpan<char> more)
        {
            lock (_text)
            {
                _text.Append(more);
            }
        }

        public override string ToString()
        {
            lock (_text)
            {
                return _text.ToString();
            }
        }
    }
}
