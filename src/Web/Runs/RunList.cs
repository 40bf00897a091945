using Empalign.Analysis.Studies;
using Empalign.Engine;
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

    public RunView Start(IReadOnlyList<Choice> choices)
    {
        var study = command.Parse(choices).Request;
        lock (_starting)
        {
            RefuseWhileBusy();
            var name = WorkingFolder.CreateNext(FolderPrefix);
            SavedChoices.Write(name, choices, command.Show(choices, name));
            return Begin(study, name);
        }
    }

    public RunView Resume(string name)
    {
        var choices = SavedChoices.Read(RequireRun(name))
            ?? throw new RefusalException($"{name} was not started from the page. Its own command carries it on.");
        var study = command.Parse(choices).Request;
        lock (_starting)
        {
            RefuseWhileBusy();
            return Begin(study, name);
        }
    }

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
        var view = status.State switch
        {
            RunState.Running => new RunView(name, "elsewhere"),
            RunState.Finished => new RunView(name, "finished") { Links = FilesOf(name).ToDictionary(file => file, file => token.LinkTo(name, file)) },
            _ => new RunView(name, "stopped"),
        };
        return view.With(status);
    }

    private RunView Describe(string name)
    {
        var live = LiveIn(name);
        var view = new RunView(name, "stopped");
        try
        {
            view = live is { Ended.IsCompleted: false }
                ? new RunView(name, live.IsStopping ? "stopping" : "running").With(live.Status)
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

    private void RefuseWhileBusy()
    {
        if (_latest is { Ended.IsCompleted: false } run)
        {
            throw new RefusalException($"The run in {run.Folder} is still under way. Wait for it, or stop it first.");
        }
    }

    private RunView Begin(StudyRequest study, string name)
    {
        _latest?.Dispose();
        _latest = new LiveRun(study, command.OptionsFor(name));
        return Describe(name);
    }
}
