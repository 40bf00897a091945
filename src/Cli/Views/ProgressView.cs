using System.Diagnostics;
using System.Threading.Channels;
using Empalign.Engine;
using Spectre.Console;
using Spectre.Console.Rendering;

namespace Empalign.Cli.Views;

/// <summary>
/// A live bar on a terminal, and plain lines, ever rarer, when standard error is redirected.
/// It writes from a task of its own, so a paused terminal or a full pipe never holds up the run.
/// </summary>
internal sealed class ProgressView : IProgress<RunStatus>, IProgress<RunMessage>, IDisposable
{
    private const string EraseBelow = "\e[J";
    private const int BarCells = 20;
    private const int MostWorkersShown = 12;
    private const int MostWaiting = 1000;

    private static readonly TimeSpan LongestPause = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan LongestFarewell = TimeSpan.FromSeconds(2);

    // Each item is a RunStatus or a RunMessage.
    private readonly Channel<object> _news =
        Channel.CreateBounded<object>(new BoundedChannelOptions(MostWaiting) { FullMode = BoundedChannelFullMode.DropOldest });

    private readonly bool _showWorkers;
    private readonly Task _writing;
    private bool _hasBegun;

    public ProgressView(bool showWorkers)
    {
        _showWorkers = showWorkers;
        _writing = Task.Run(WriteAsync);
    }

    public void Report(RunStatus value)
    {
        _hasBegun = true;
        _news.Writer.TryWrite(value);
    }

    /// <summary>Until the run has begun, a message is written at once, so that no warning about the input can be dropped.</summary>
    public void Report(RunMessage value)
    {
        if (!_hasBegun)
        {
            Terminal.Messages([value]);
        }
        else
        {
            _news.Writer.TryWrite(value);
        }
    }

    public void Dispose()
    {
        _news.Writer.Complete();
        Task.WaitAny([_writing], LongestFarewell);
    }

    private async Task WriteAsync()
    {
        if (await _news.Reader.WaitToReadAsync())
        {
            var console = Console.IsErrorRedirected ? null : Terminal.Over(Console.Error, redirected: false);
            await (console is { Profile.Capabilities.Ansi: true } ? DrawAsync(console) : WriteLinesAsync());
        }
    }

    private async Task WriteLinesAsync()
    {
        var clock = Stopwatch.StartNew();
        var pause = TimeSpan.FromSeconds(1);
        var due = pause;
        var wasWaiting = false;
        await foreach (var news in _news.Reader.ReadAllAsync())
        {
            if (news is not RunStatus status)
            {
                Terminal.Messages([(RunMessage)news]);
                continue;
            }

            var isWaiting = _showWorkers && status.Progress.Workers.Count == 0;
            var isDone = status.DoneJobs == status.TotalJobs;
            if (clock.Elapsed >= due || isDone || (isWaiting && !wasWaiting))
            {
                pause = pause * 2 < LongestPause ? pause * 2 : LongestPause;
                due = clock.Elapsed + pause;
                Details(status).Prepend(ProgressText.Overall(status)).ToList().ForEach(Terminal.Note);
            }

            wasWaiting = isWaiting;
        }
    }

    private Task DrawAsync(IAnsiConsole console) => console.Live(Text.Empty).AutoClear(true).StartAsync(async live =>
    {
        await foreach (var news in _news.Reader.ReadAllAsync())
        {
            if (news is RunStatus status)
            {
                live.UpdateTarget(Picture(status, console.Profile.Capabilities.Unicode ? "━" : "="));
            }
            else
            {
                // It takes the bar's place, and is not wrapped, so that a command can be copied from it.
                console.Write(new ControlCode(EraseBelow + Terminal.Line((RunMessage)news) + Environment.NewLine));
            }
        }
    });

    private Rows Picture(RunStatus status, string cell)
    {
        var filled = (int)(BarCells * status.DoneJobs / status.TotalJobs);
        var bar = new Paragraph()
            .Append(string.Concat(Enumerable.Repeat(cell, filled)), Color.Green)
            .Append(new string('.', BarCells - filled), Color.Grey)
            .Append(" " + ProgressText.Overall(status));
        return new Rows(Details(status).Select(line => (IRenderable)new Text(Terminal.Plain(line))).Prepend(bar));
    }

    private List<string> Details(RunStatus status)
    {
        List<string> lines = _showWorkers ? [.. ProgressText.Workers(status).Take(MostWorkersShown)] : [];
        var unshown = status.Progress.Workers.Count - MostWorkersShown;
        if (unshown > 0)
        {
            lines.Add($"  and {unshown} more, which `empalign status` lists");
        }

        // Once the run is done, the closing summary has the means.
        return status.DoneJobs < status.TotalJobs ? [.. lines, .. ProgressText.Means(status)] : lines;
    }
}
