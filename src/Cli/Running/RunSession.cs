using Akka.Actor;
using Empalign.Analysis.Planning;
using Empalign.Cli.Commands;
using Empalign.Cli.Views;
using Empalign.Coordinator;
using Empalign.Coordinator.Scheduling;
using Empalign.Coordinator.Storage;
using Empalign.Protocol;
using Empalign.Report;
using Empalign.Report.Wording;
using Empalign.Worker;

namespace Empalign.Cli.Running;

/// <summary>One start of a coordinator: takes the folder, wires the actors, and sees the run to its end or its interruption.</summary>
internal static class RunSession
{
    /// <param name="read">Reads the input. It is called before the folder is touched, so bad input changes nothing.</param>
    /// <param name="venue">Where to compute and keep the run.</param>
    /// <param name="interruption">Asks to commit and stop.</param>
    public static async Task<int> RunAsync(Func<(RunDefinition Definition, RunNotes Notes)> read, Venue venue, CancellationToken interruption)
    {
        // Akka starts while the input is read. Its threads end with the process, so nobody waits for them to stop.
        var system = Task.Run(LocalSystem.Start, CancellationToken.None);
        var (plan, notes) = await Task.Run(() => Plan(read()), interruption).WaitAsync(interruption);
        Terminal.Warnings([.. notes.Warnings, .. plan.Warnings()]);
        Terminal.Notes(plan.Notes());

        using var folder = RunFolder.Lock(venue.Folder);
        await using var reception = venue.Door is { } door ? new Reception(door) : null;
        using var store = folder.OpenOrCreate(plan, notes, OutputFiles.Names, venue.Overwrite);
        var log = new RunLog(folder.LogPath);
        var outputs = new RunOutputs(plan, store, notes, venue.Folder);
        try
        {
            await ComputeAsync(await system, plan, store, venue, reception, log, () => outputs.Write(interruption), interruption);
        }
        catch (OperationCanceledException)
        {
            var stopped = $"Interrupted at {store.Status.Done:N0} of {plan.JobCount:N0} jobs. Run the same command to carry on.";
            log.Write(stopped);
            Terminal.Note(stopped);
            store.End();
            throw;
        }
        catch (Exception error)
        {
            log.Write($"Stopped: {error.Message}");
            if (error is IOException or UnauthorizedAccessException)
            {
                throw new IOException($"{error.Message}\nWhat was committed is safe. Once that is mended, run the same command to carry on.", error);
            }

            throw;
        }

        store.End();
        log.Write("The tables are written.");
        var exitCode = outputs.Conclude();
        await (reception?.SeeWorkersOffAsync() ?? Task.CompletedTask);
        return exitCode;
    }

    private static (RunPlan Plan, RunNotes Notes) Plan((RunDefinition Definition, RunNotes Notes) input) => (Planner.Plan(input.Definition), input.Notes);

    private static async Task ComputeAsync(
        ActorSystem system, RunPlan plan, RunStore store, Venue venue, Reception? reception, RunLog log, Action writeTables, CancellationToken interruption)
    {
        var backlog = store.Begin();
        var done = plan.JobCount - backlog.JobCount;
        var opening = done == 0 ? $"Starting {plan.JobCount:N0} jobs."
            : backlog.JobCount == 0 ? $"All {plan.JobCount:N0} jobs were already done. Writing the tables again."
            : $"Resuming with {done:N0} of {plan.JobCount:N0} jobs already done.";
        log.Write($"{opening} Version {ProgramVersion.Current}, {venue.Threads} thread(s) on {Environment.MachineName}.");
        Terminal.Note(opening);

        using var view = new ProgressView(showWorkers: reception is not null);
        void Log(string line)
        {
            log.Write(line);
            if (reception is not null)
            {
                view.Note(line);
            }
        }

        var pipeline = Pipeline.Start(system, new Coordination(plan, backlog, venue.ShortestLease, Log, view.Show), store, writeTables, interruption);
        using var threads = ComputeThreads.Start(venue.Threads, ComputeBatchCommand.Isolation);
        var worker = venue.Threads == 0 ? ActorRefs.Nobody : system.ActorOf(WorkerActor.Props(pipeline.Coordinator, CoordinatorActor.LocalWorkerName, threads));
        try
        {
            reception?.Open(pipeline.Coordinator, Log, view.Note);
            await pipeline.Ended;
        }
        catch
        {
            system.Stop(pipeline.Coordinator);
            system.Stop(worker);
            throw;
        }
    }
}
