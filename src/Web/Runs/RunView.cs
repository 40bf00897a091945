using Empalign.Analysis.Methods;
using Empalign.Engine;
using Empalign.Web.Choices;

namespace Empalign.Web.Runs;

/// <summary>One line of the summary so far.</summary>
internal sealed record MeanView(string Stimulus, string Method, double? Nu, long Count, double? MeanR);

/// <summary>A run as the page shows it.</summary>
/// <param name="Name">Its folder, inside the working folder.</param>
/// <param name="State">running, stopping, elsewhere (another process has it), stopped or finished.</param>
internal sealed record RunView(string Name, string State)
{
    private const int MostMeans = 50;

    public string Path => System.IO.Path.GetFullPath(Name);

    public DateTime Changed => Directory.GetLastWriteTimeUtc(Name);

    public long Done { get; init; }

    public long Total { get; init; }

    public long Failed { get; init; }

    public double JobsPerSecond { get; init; }

    public IReadOnlyList<MeanView> Means { get; init; } = [];

    public string? Problem { get; init; }

    /// <summary>Empty but for the latest run that this process started.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The address of each file that may be fetched, by its name.</summary>
    public Dictionary<string, string> Links { get; init; } = [];

    public IEnumerable<string> Files => Links.Keys;

    /// <summary>Null for a run that the page did not start.</summary>
    public IReadOnlyList<Choice>? Choices { get; init; }

    public ShownCommands? Commands { get; init; }

    public RunView With(RunStatus? status) => status is null ? this : this with
    {
        Done = status.DoneJobs,
        Total = status.TotalJobs,
        Failed = status.FailedJobs,
        JobsPerSecond = status.JobsPerSecond,
        Means = [.. status.Headlines.Take(MostMeans).Select(row => new MeanView(row.Stimulus, row.Method.Name(), row.NuSeconds, row.Count, row.MeanR))],
    };
}
