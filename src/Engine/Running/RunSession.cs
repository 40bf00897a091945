using Akka.Actor;
using Empalign.Analysis.Planning;
using Empalign.Analysis.Studies;
using Empalign.Analysis.Summaries;
using Empalign.Coordinator;
using Empalign.Coordinator.Scheduling;
using Empalign.Coordinator.Storage;
using Empalign.Engine.Outputs;
using Empalign.Engine.Preparing;
using Empalign.Protocol;
using Empalign.Report;
using Empalign.Worker;

namespace Empalign.Engine.Running;

/// <summary>One start of a coordinator: takes the folder, wires the actors, and sees the run to its end or its interruption.</summary>
internal sealed class RunSession(PreparedRun run, RunOptions options, FolderLock held, WorkerListener? listener, CancellationToken interruption)
{
    private readonly RunLog _log = new(held.Folder);
    private readonly List<string> _movedAside = [];

    /// <param name="prepare">Reads the input. It is called before the folder is touched, so bad input changes nothing.</param>
    /// <param name="options">Where to compute and keep the run.</param>
    /// <param name="interruption">Asks to commit and stop.</param>
    public static async Task<RunResult> RunAsync(Func<PreparedRun> prepare, RunOptions options, CancellationToken interruption)
    {
        // Akka starts while the input is read, and stops while the tables are written.
        await using var actors = new LocalActors(options.Verbose ? options.Tell : null);
        var run = await Task.Run(prepare, interruption).WaitAsync(interruption);
        run.Tell(options.Messages);

        using var held = FolderLock.Take(options.Folder);
        await using var listener = options.Workers is { } access ? new WorkerListener(access, options) : null;
        return await new RunSession(run, options, held, listener, interruption).CarryOutAsync(actors);
    }

    /// <summary>Leaves the folder with this run or with none, and warns of each file of the user's that it moves aside.</summary>
    /// <exception cref="RefusalException">The folder holds something else. Nothing was changed.</exception>
    private void MakeRoom(RunFolder folder)
    {
        RunOutputs.RefuseToReplaceInput(run, held.Folder);
        var discards = options.Overwrite || (folder.HasRun && !folder.HoldsRunOf(run.Plan));
        var present = OutputFiles.ResultNames.Where(name => File.Exists(Path.Join(held.Folder, name))).ToList();
        if (!discards && !folder.HasRun && present.Count > 0)
        {
            throw new RefusalException(
                $"{held.Folder} already has {string.Join(", ", present)}, but no run.db. "
                + "Choose another --out, or add --overwrite, which keeps any file of your own under another name.");
        }

        var warn = (Action<string>)options.Warn + _movedAside.Add;
        folder.UsersFiles().ForEach(path => warn(UsersFile.MoveAside(path)));
        UnrecordedOutputs.Record(held.Folder, interruption);
        if (discards)
        {
            // The tables go first: a removal that is cut short leaves a run without tables, and never tables without their run.
            using var noFiles = new OutputFiles(held.Folder);
            noFiles.Publish().ForEach(warn);
            folder.DiscardRun();
        }

        _movedAside.ForEach(_log.Write);
    }

    private async Task<RunResult> CarryOutAsync(LocalActors actors)
    {
        var folder = new RunFolder(held.Folder, new StoreWait(Warn, TimeProvider.System, interruption));
        MakeRoom(folder);
        using var store = folder.HasRun ? folder.Resume(run.Plan, run.Notes) : folder.Create(run.Plan, run.Notes);
        if (!held.Works)
        {
            Warn($"File locks do not work in {held.Folder}. A second empalign is still kept out, but open run.db with no other program while this one runs.");
        }

        try
        {
            await ComputeAsync(await actors.System, store);
            folder.EndComputing(held);

            // A worker that comes late must still hear from the coordinator that the run is done.
            _ = listener is null ? actors.StopAsync() : Task.CompletedTask;
            var result = RunOutputs.Write(run, store, held, interruption);
            store.End();
            _log.Write("The tables are written.");
            await (listener?.LetWorkersLeaveAsync() ?? Task.CompletedTask);
            return result with { OpeningMessages = [.. result.OpeningMessages, .. _movedAside.Select(RunMessage.Warning)] };
        }
        catch (OperationCanceledException)
        {
            var stopped = $"Interrupted at {store.Status.Done:N0} of {run.Plan.JobCount:N0} jobs. Run the same command to carry on.";
            _log.Write(stopped);
            options.Tell(stopped);
            store.End();
            throw;
        }
        catch (Exception error)
        {
            _log.Write($"Stopped: {error.Message}");
            if (error is IOException or UnauthorizedAccessException)
            {
                throw new IOException($"{error.Message}\nWhat was committed is safe. Once that is mended, run the same command to carry on.", error);
            }

            throw;
        }
    }

    private async Task ComputeAsync(ActorSystem system, RunStore store)
    {
        var backlog = store.Begin(run.Plan);
        held.LendTables();
        var opening = Opening(run.Plan, backlog);
        _log.Write($"{opening} Version {ProgramVersion.Current}, {options.Threads} thread(s) on {Environment.MachineName}.");
        options.Tell(opening);
        if (options.Threads > 0 && backlog.JobCount > 0 && Processor.SlownessWarning is { } slow)
        {
            Warn(slow);
        }

        var coordination = new Coordination(run.Plan, backlog, store.ReadSummary(), options.ShortestLease, Log, ShowProgress);
        using var threads = ComputeThreads.Start(options.Threads, options.Isolation);
        var pipeline = Pipeline.Start(system, coordination, store, interruption);
        var worker = options.Threads == 0 ? null : system.ActorOf(WorkerActor.Props(pipeline.Coordinator, CoordinatorActor.LocalWorkerName, threads));
        try
        {
            listener?.Open(pipeline.Coordinator, Log);
            await pipeline.Ended;
        }
        catch
        {
            await pipeline.StopAsync();
            throw;
        }
        finally
        {
            await (worker?.StopAsync() ?? Task.CompletedTask);
            if (!options.EndsProcess)
            {
                threads.Join();
            }
        }
    }

    // These concern the machine and not the results, so they stay out of run.json.
    private void Warn(string warning)
    {
        _log.Write(warning);
        options.Warn(warning);
    }

    private static string Opening(RunPlan plan, Backlog backlog)
    {
        var done = plan.JobCount - backlog.JobCount;
        if (done == 0)
        {
            return $"Starting {plan.JobCount:N0} jobs.";
        }

        return backlog.JobCount == 0
            ? $"All {plan.JobCount:N0} jobs were already done. Writing the tables again."
            : $"Resuming with {done:N0} of {plan.JobCount:N0} jobs already done.";
    }

    // Workers' comings and goings are news only where there are others than this process.
    private void Log(string line)
    {
        _log.Write(line);
        if (listener is not null)
        {
            options.Tell(line);
        }
    }

    private void ShowProgress(RunProgress progress, RunningSummary summary)
    {
        held.ThrowIfLost();
        options.Progress?.Report(new RunStatus(RunState.Running, progress, summary, run.Notes.Tables.ExcludeNegative));
    }
}

/// <summary>A run's actor system. It starts and stops in the background, and has stopped by the time that it is disposed of.</summary>
internal sealed class LocalActors(Action<string>? akkaLog) : IAsyncDisposable
{
    private Task? _stopped;

    public Task<ActorSystem> System { get; } = Task.Run(() => LocalSystem.Start(akkaLog));

    public Task StopAsync() => _stopped ??= Task.Run(async () => await (await System).Terminate());

    public async ValueTask DisposeAsync() => await StopAsync();
}
