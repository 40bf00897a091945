using Empalign.Analysis.Summaries;
using Empalign.Analysis.Tables;
using Empalign.Protocol;
using Empalign.Protocol.Network;
using Empalign.Worker;

namespace Empalign.Engine;

/// <summary>Where a run is computed and kept, and who hears of it. None of this changes its results.</summary>
public sealed record RunOptions
{
    /// <summary>The folder for the results. A run that is already there is resumed.</summary>
    public required string Folder { get; init; }

    /// <summary>Whether to discard the run that is there. Only empalign's own files are removed.</summary>
    public bool Overwrite { get; init; }

    /// <summary>The threads that compute in this process. By default, one for each core.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Is told how the run stands, several times a second. It is called on the run's own threads, and must return quickly.</summary>
    public IProgress<RunStatus>? Progress { get; init; }

    /// <summary>Is told the warnings about the input before any aligning, and what happens along the way.</summary>
    public IProgress<RunMessage>? Messages { get; init; }

    /// <summary>Null for a run that takes no workers from other machines.</summary>
    internal WorkerAccess? Workers { get; init; }

    /// <summary>The least time that a worker gets for a batch.</summary>
    internal TimeSpan ShortestLease { get; init; } = TimeSpan.FromSeconds(30);

    /// <summary>Whether <see cref="Messages"/> is told what Akka logs too.</summary>
    internal bool Verbose { get; init; }

    /// <summary>How to start a child process for a batch that may kill its process. Only the program itself can be started that way.</summary>
    internal Isolation? Isolation { get; init; }

    /// <summary>Whether the process ends with the run. Then there is no need to wait for a pair that is no longer wanted, which can take minutes.</summary>
    internal bool EndsProcess { get; init; }

    internal void Warn(string warning) => Messages?.Report(RunMessage.Warning(warning));

    internal void Tell(string news) => Messages?.Report(new RunMessage(MessageKind.News, news));
}

/// <summary>Where workers connect, and the file of the key that admits them.</summary>
internal sealed record WorkerAccess(HostAndPort Listen, string KeyPath);

/// <summary>Whether a run is under way.</summary>
public enum RunState
{
    /// <summary>A coordinator is at work on it.</summary>
    Running,

    /// <summary>It was interrupted, and the same request carries it on.</summary>
    Stopped,

    /// <summary>Its tables are written.</summary>
    Finished,
}

/// <summary>How a run stands, and what its results say so far.</summary>
public sealed class RunStatus
{
    internal RunStatus(RunState state, RunProgress progress, RunningSummary summary, bool excludeNegative)
    {
        State = state;
        Progress = progress;
        Summary = summary.Rows(excludeNegative);
        Headlines = summary.HeadlineRows(excludeNegative);
    }

    /// <summary>Whether it is under way.</summary>
    public RunState State { get; }

    /// <summary>The jobs that are committed, failed ones included.</summary>
    public long DoneJobs => Progress.Done;

    /// <summary>The jobs in all.</summary>
    public long TotalJobs => Progress.Total;

    /// <summary>The jobs that failed.</summary>
    public long FailedJobs => Progress.Failed;

    /// <summary>The pace over the last half minute.</summary>
    public double JobsPerSecond => Progress.JobsPerSecond;

    /// <summary>Mean accuracy and phase distance so far, for each method and ν of each stimulus that has a result.</summary>
    public IEnumerable<RunningMeanRow> Summary { get; }

    /// <summary>One row of <see cref="Summary"/> for each stimulus, for a view with little room.</summary>
    internal IEnumerable<RunningMeanRow> Headlines { get; }

    internal RunProgress Progress { get; }
}
