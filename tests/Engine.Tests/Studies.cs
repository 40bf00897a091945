using Empalign.Core.Alignment;

// Some of these tests wait for SQLite or for a lock, so more run at once than there may be cores.
[assembly: CollectionBehavior(MaxParallelThreads = 4)]

namespace Empalign.Engine.Tests;

/// <summary>Requests for the fixtures, and what a run leaves behind.</summary>
internal static class Studies
{
    public static StudyRequest Reference { get; } = In("reference/study") with
    {
        Analysis = new() { Methods = [AlignmentMethod.None, AlignmentMethod.Penalized], NuSeconds = [2.5, 8], Surrogates = 2 },
        Tables = new() { CovariatesPath = TestData.Fixture("reference/study/covariates.csv"), StimuliPath = TestData.Fixture("reference/study/stimuli.csv") },
    };

    public static StudyRequest Small { get; } = In("layouts/long") with { Analysis = new() { Methods = [AlignmentMethod.None] } };

    public static StudyRequest In(string fixture) => new()
    {
        Targets = RatingSource.FromPath(TestData.Fixture($"{fixture}/targets.csv")),
        Perceivers = RatingSource.FromPath(TestData.Fixture($"{fixture}/perceivers.csv")),
    };

    public static Task<RunResult> RunIn(this StudyRequest study, string folder) => StudyEngine.RunAsync(study, new RunOptions { Folder = folder });

    public static Task<RunResult> RunIn(this StudyRequest study, string folder, Action<string> hear, CancellationToken cancellation = default) =>
        StudyEngine.RunAsync(study, new RunOptions { Folder = folder, Messages = new Listener<RunMessage>(message => hear(message.Text)) }, cancellation);

    public static Dictionary<string, string> FilesIn(string folder, string pattern = "*.csv") =>
        Directory.GetFiles(folder, pattern).ToDictionary(Path.GetFileName, File.ReadAllText);
}

/// <summary>Unlike <see cref="Progress{T}"/>, it hears each report at once and in order.</summary>
internal sealed class Listener<T>(Action<T> hear) : IProgress<T>
{
    public void Report(T value) => hear(value);
}
