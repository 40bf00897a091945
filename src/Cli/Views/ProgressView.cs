using System.Diagnostics;
using System.Threading.Channels;
using Empalign.Coordinator;
using Spectre.Console;
using Spectre.Console.Rendering;

namespace Empalign.Cli.Views;

/// <summary>
/// A live bar on a terminal, and plain lines, ever rarer, when standard error is redirected.
/// It writes from a task of its own, so a paused terminal or a full pipe never holds up the run.
/// </summary>
internal sealed class ProgressView : IDisposable
{
    private const string EraseBelow = "\e[J";
    private const int BarCells = 20;
    private const int MostWorkersShown = 12;
    private const int MostWaiting = 1000;
    private static readonly TimeSpan LongestPause = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan LongestFarewell = TimeSpan.FromSeconds(2);

    private readonly Channel<(RunProgress? Progress, string Note)> _news =
        Channel.CreateBounded<(RunProgress?, string)>(new BoundedChannelOptions(MostWaiting) { FullMode = BoundedChannelFullMode.DropOldest });

    private readonly bool _showWorkers;
    private readonly Task _writing;

    public ProgressView(bool showWorkers)
    {
        _showWorkers = showWorkers;
        _writing = Task.Run(() =>
            !Console.IsErrorRedirected && Terminal.Over(Console.Error, redirected: false) is { Profile.Capabilities.Ansi: true } console
                ? DrawAsync(console)
                : WriteLinesAsync());
    }

    public void Show(RunProgress progress) => _news.Writer.TryWrite((progress, ""));

    public void Note(string line) => _news.Writer.TryWrite((null, line));

    public void Dispose()
    {
        _news.Writer.Complete();
        Task.WaitAny([_writing], LongestFarewell);
    }

    private async Task WriteLinesAsync()
    {
        var clock = Stopwatch.StartNew();
        var (due, pause, wasWaiting) = (TimeSpan.FromSeconds(1), TimeSpan.FromSeconds(1), false);
        await foreach (var (progress, note) in _news.Reader.ReadAllAsync())
        {
            if (progress is null)
            {
                Terminal.Note(note);
                continue;
            }

            var waiting = _showWorkers && progress.Workers.Count == 0;
            if (clock.Elapsed >= due || progress.Done == progress.Total || (waiting && !wasWaiting))
            {
                pause = pause * 2 < LongestPause ? pause * 2 : LongestPause;
                due = clock.Elapsed + pause;
                WorkerLines(progress).Prepend(ProgressText.Overall(progress)).ToList().ForEach(Terminal.Note);
            }

            wasWaiting = waiting;
        }
    }

    private Task DrawAsync(IAnsiConsole console)
    {
        return console.Live(Text.Empty).AutoClear(true).StartAsync(async live =>
        {
            await foreach (var (progress, note) in _news.Reader.ReadAllAsync())
            {
                if (progress is null)
                {
                    // It takes the bar's place, and is not wrapped, so that a command can be copied from it.
                    console.Write(new ControlCode(EraseBelow + Terminal.Plain(note) + Environment.NewLine));
                }
                else
                {
                    live.UpdateTarget(Picture(progress, console.Profile.Capabilities.Unicode ? "━" : "="));
                }
            }
        });
    }

    private Rows Picture(RunProgress progress, string cell)
    {
        var filled = (int)(BarCells * progress.Done / progress.Total);
        var bar = new Paragraph()
            .Append(string.Concat(Enumerable.Repeat(cell, filled)), Color.Green)
            .Append(new string('.', BarCells - filled), Color.Grey)
            .Append(" " + ProgressText.Overall(progress));
        return new Rows(WorkerLines(progress).Select(line => (IRenderable)new Text(Terminal.Plain(line))).Prepend(bar));
    }

    private IEnumerable<string> WorkerLines(RunProgress progress) => !_showWorkers ? [] : ProgressText.Workers(progress)
        .Take(MostWorkersShown)
        .Concat(progress.Workers.Count > MostWorkersShown ? [$"  and {progress.Workers.Count - MostWorkersShown} more, which `empalign status` lists"] : []);
}
