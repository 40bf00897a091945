using System.Collections.Concurrent;
using System.Text.Json;
using Empalign.Analysis.Studies;
using Empalign.Engine;
using Empalign.Engine.Checking;
using Empalign.Web.Choices;
using Empalign.Web.Files;

namespace Empalign.Web.Runs;

/// <summary>The runs in the working folder. One at a time is under way, since each takes every core.</summary>
internal sealed class RunList(StudyCommand command, AccessToken token) : IAsyncDisposable
{
    public const string ReportName = "report.html";

    private const string FolderPrefix = "results";

    private readonly Lock _starting = new();
    private volatile LiveRun? _latest;

    public static string NextName => WorkingFolder.NextName(FolderPrefix);

    public static bool IsRun(string folder) => HasStore(folder) || SavedChoices.AreIn(folder);

    /// <summary>The files of a run that may be fetched.</summary>
    public static IReadOnlyList<string> FilesOf(string name) =>
    [
        .. Directory.EnumerateFiles(RequireRun(name)).Select(path => Path.GetFileName(path))
            .Where(file => file is ReportName or "run.json" or "run.log" || Path.GetExtension(file) == ".csv" || SavedChoices.CommandNames.Contains(file))
            .OrderBy(file => Path.GetExtension(file) != ".csv").ThenBy(file => file, NameOrder.Instance),
    ];

    /// <summary>The latest first.</summary>
    public IEnumerable<RunView> All() => WorkingFolder.Folders().Where(IsRun).Select(Describe).OrderByDescending(run => run.Changed);

    public RunView Find(string name) => Describe(RequireRun(name));

    public RunView Start(Choice[] choices) => Begin(choices, () =>
    {
        var name = WorkingFolder.CreateNext(FolderPrefix);
        SavedChoices.Write(name, choices, command.Show(choices, name));
        return name;
    });

    public RunView Resume(string name) => SavedChoices.Read(RequireRun(name)) is { } choices
        ? Begin(choices, () => name)
        : throw new RefusalException($"{name} was not started from the page. Its own command carries it on.");

    public RunView Stop(string name)
    {
        lock (_starting)
        {
            LiveIn(name)?.Stop();
        }

        return Find(name);
    }

    /// <summary>Stops the run that is under way, and waits until what it has computed is committed.</summary>
    public async ValueTask DisposeAsync()
    {
        using var run = _latest;
        run?.Stop();
        await (run?.Ended ?? Task.CompletedTask);
    }

    private static bool HasStore(string folder) => File.Exists(Path.Join(folder, "run.db"));

    // A name from a request counts only if the working folder lists it.
    private static string RequireRun(string name) =>
        WorkingFolder.Folders().Contains(name) && IsRun(name) ? name : throw new RefusalException($"There is no run named {Phrase.Quote(name)}.");

    private RunView ReadStored(string name)
    {
        if (!HasStore(name))
        {
            return new RunView(name, "stopped");
        }

        using var stored = StoredRun.Open(name);
        var status = stored.ReadStatus();
        return status.State switch
        {
            RunState.Running => new RunView(name, "elsewhere", status),
            RunState.Finished => new RunView(name, "finished", status) { Links = FilesOf(name).ToDictionary(file => file, file => token.LinkTo(name, file)) },
            _ => new RunView(name, "stopped", status),
        };
    }

    private RunView Describe(string name)
    {
        var live = LiveIn(name);
        var view = new RunView(name, "stopped");
        try
        {
            view = live is { Ended.IsCompleted: false }
                ? new RunView(name, live.IsStopping ? "stopping" : "running", live.Status)
                : ReadStored(name) with { Problem = live?.Ended.Result };
            view = view with { Warnings = live?.Warnings ?? [] };
            return SavedChoices.Read(name) is { } choices ? view with { Choices = choices, Commands = command.Show(choices, name) } : view;
        }
        catch (Exception error) when (error is RefusalException or IOException or InvalidDataException or UnauthorizedAccessException)
        {
            // One damaged folder must not hide the other runs.
            return view with { Problem = error.Message };
        }
    }

    private LiveRun? LiveIn(string name) => _latest is { } run && run.Folder == name ? run : null;

    // A run that is refused must leave no folder behind, so that is asked for last.
    private RunView Begin(IReadOnlyList<Choice> choices, Func<string> takeFolder)
    {
        var study = command.Parse(choices).Request;
        lock (_starting)
        {
            if (_latest is { Ended.IsCompleted: false } run)
            {
                throw new RefusalException($"The run in {run.Folder} is still under way. Wait for it, or stop it first.");
            }

            var options = command.OptionsFor(takeFolder());
            _latest?.Dispose();
            _latest = new LiveRun(study, options);
            return Describe(options.Folder);
        }
    }
}

/// <summary>A run that this process started. It belongs to no request, and so outlives the tab.</summary>
internal sealed class LiveRun : IProgress<RunStatus>, IProgress<RunMessage>, IDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private readonly ConcurrentQueue<RunMessage> _messages = [];
    private volatile RunStatus? _status;

    public LiveRun(StudyRequest study, RunOptions options)
    {
        Folder = options.Folder;
        Ended = RunAsync(study, options with { Progress = this, Messages = this });
    }

    public string Folder { get; }

    /// <summary>Never fails: its result is what went wrong, if anything did.</summary>
    public Task<string?> Ended { get; }

    public bool IsStopping => _stop.IsCancellationRequested;

    /// <summary>Null while the input is being read.</summary>
    public RunStatus? Status => _status;

    /// <summary>Those so far. The ones about the folder, such as that a file was moved aside, are in no report.</summary>
    public IReadOnlyList<string> Warnings => RunMessage.TextsOf(MessageKind.Warning, _messages);

    public void Report(RunStatus value) => _status = value;

    public void Report(RunMessage value) => _messages.Enqueue(value);

    public void Stop() => _stop.Cancel();

    public void Dispose() => _stop.Dispose();

    private async Task<string?> RunAsync(StudyRequest study, RunOptions options)
    {
        try
        {
            var result = await StudyEngine.RunAsync(study, options, _stop.Token);
            result.ClosingMessages.ToList().ForEach(Report);
            return result.WhyEmpty;
        }
        catch (OperationCanceledException)
        {
            return null;
        }
        catch (Exception error)
        {
            return Failure.Explain(error);
        }
    }
}

/// <summary>What the page keeps beside a run's results: its choices, to resume it, and the commands that repeat it.</summary>
internal static class SavedChoices
{
    private const string ChoicesName = "choices.json";
    private const string ShellName = "command.txt";
    private const string RName = "command.R";

    public static IReadOnlyList<string> CommandNames { get; } = [ShellName, RName];

    public static bool AreIn(string folder) => File.Exists(Path.Join(folder, ChoicesName));

    public static void Write(string folder, IReadOnlyList<Choice> choices, ShownCommands commands)
    {
        File.WriteAllText(Path.Join(folder, ShellName), commands.Shell);
        File.WriteAllText(Path.Join(folder, RName), commands.R);
        File.WriteAllText(Path.Join(folder, ChoicesName), JsonSerializer.Serialize(choices, CheckJson.Options) + "\n");
    }

    /// <summary>Null for a run that the page did not start.</summary>
    public static IReadOnlyList<Choice>? Read(string folder)
    {
        var path = Path.Join(folder, ChoicesName);
        try
        {
            return AreIn(folder) ? JsonSerializer.Deserialize<Choice[]>(File.ReadAllText(path), CheckJson.Options) : null;
        }
        catch (JsonException error)
        {
            throw new RefusalException($"{path} is damaged. The command in {ShellName} still repeats or resumes the run.", error);
        }
    }
}
