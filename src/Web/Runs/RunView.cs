using System.Text.Json.Serialization;
using Empalign.Analysis.Methods;
using Empalign.Engine;
using Empalign.Web.Choices;

namespace Empalign.Web.Runs;

/// <summary>One line of the summary so far.</summary>
internal sealed record MeanView(string Stimulus, string Method, double? Nu, long Count, double? MeanR);

/// <summary>A run as the page shows it.</summary>
/// <param name="Name">Its folder, inside the working folder.</param>
/// <param name="State">running, stopping, elsewhere (another process has it), stopped or finished.</param>
internal sealed record RunView(string Name, string State, [property: JsonIgnore] RunStatus? Status = null)
{
    private const int MostMeans = 50;

    public string Path => System.IO.Path.GetFullPath(Name);

    public DateTime Changed => Directory.GetLastWriteTimeUtc(Name);

    public long Done => Status?.DoneJobs ?? 0;

    public long Total => Status?.TotalJobs ?? 0;

    public long Failed => Status?.FailedJobs ?? 0;

    public double JobsPerSecond => Status?.JobsPerSecond ?? 0;

    public IEnumerable<MeanView> Means =>
        (Status?.Headlines ?? []).Take(MostMeans).Select(row => new MeanView(row.Stimulus, row.Method.Name(), row.NuSeconds, row.Count, row.MeanR));

    public string? Problem { get; init; }

    /// <summary>Empty but for the latest run that this process started.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The address of each file that may be fetched, by its name.</summary>
    public Dictionary<string, string> Links { get; init; } = [];

    public IEnumerable<string> Files => Links.Keys;

    /// <summary>Null for a run that the page did not start.</summary>
    public IReadOnlyList<Choice>? Choices { get; init; }

    public ShownCommands? Commands { get; init; }
}
