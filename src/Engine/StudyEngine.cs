using Empalign.Analysis.Studies;
using Empalign.Engine.Checking;
using Empalign.Engine.Preparing;
using Empalign.Engine.Running;

namespace Empalign.Engine;

/// <summary>Checks and runs studies. It prints nothing, gives the same results under any culture, and leaves no thread behind.</summary>
/// <example>
/// <code>
/// var study = new StudyRequest { Targets = RatingSource.FromPath("targets.csv"), Perceivers = RatingSource.FromPath("perceivers.csv") };
/// await StudyEngine.RunAsync(study, new RunOptions { Folder = "results" });
/// using var run = StoredRun.Open("results");
/// var rows = run.ReadTables().Summary;
/// </code>
/// </example>
public static class StudyEngine
{
    /// <summary>Reads a study and says what a run would do with it. It aligns and writes nothing, and bad input is a result and no exception.</summary>
    /// <exception cref="ArgumentException">An analysis option is outside its range.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled.</exception>
    public static StudyCheck Check(StudyRequest study, CancellationToken cancellation = default)
    {
        using var culture = new InvariantCulture();
        return StudyChecker.Check(study, cancellation);
    }

    /// <summary>
    /// Checks a study and, if its ratings can be read, writes them into a folder as the plain long targets.csv and perceivers.csv.
    /// An input in the way, or any file that an earlier call did not write, is one of the problems, and nothing is written.
    /// </summary>
    /// <exception cref="ArgumentException">An analysis option is outside its range.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled.</exception>
    /// <exception cref="IOException">The folder cannot be written.</exception>
    public static StudyCheck WriteTidy(StudyRequest study, string folder, CancellationToken cancellation = default)
    {
        using var culture = new InvariantCulture();
        return TidyFiles.Write(study, StudyChecker.Check(study, cancellation), folder, cancellation);
    }

    /// <summary>Aligns a study, or resumes it, and writes its tables and report.</summary>
    /// <exception cref="RefusalException">The input is bad, or the folder holds another run. Nothing was changed.</exception>
    /// <exception cref="ArgumentException">An option is outside its range.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled. What was done is kept, and the same call carries on.</exception>
    /// <exception cref="IOException">The folder cannot be written. What was committed is kept.</exception>
    public static Task<RunResult> RunAsync(StudyRequest study, RunOptions options, CancellationToken cancellation = default) =>
        StartAsync(() => StudyPreparation.Prepare(study), options, cancellation);

    internal static Task<RunResult> SimulateAsync(SimulationRequest simulation, RunOptions options, CancellationToken cancellation) =>
        StartAsync(() => SimulationPreparation.Prepare(simulation), options, cancellation);

    internal static Task<RunResult> RunDemoAsync(DemoRequest demo, RunOptions options, CancellationToken cancellation) =>
        StartAsync(() => DemoPreparation.Prepare(demo, options), options, cancellation);

    // The thread pool keeps the run off the caller's synchronization context, such as a window's.
    private static Task<RunResult> StartAsync(Func<PreparedRun> prepare, RunOptions options, CancellationToken cancellation)
    {
        OptionLimits.Check(options);
        using var culture = new InvariantCulture();
        return Task.Run(() => RunSession.RunAsync(prepare, options, cancellation), cancellation);
    }
}
