using Empalign.Analysis.Summaries;
using Empalign.Analysis.Tables;
using Empalign.Coordinator.Storage;

namespace Empalign.Engine;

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
