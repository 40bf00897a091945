using Empalign.Analysis.Planning;
using Empalign.Analysis.Summaries;
using Empalign.Coordinator.Storage;

namespace Empalign.Coordinator.Scheduling;

/// <summary>What a coordinator starts from, and where it reports.</summary>
/// <param name="Plan">The run's jobs.</param>
/// <param name="Backlog">Those still to do.</param>
/// <param name="Summary">That of the others.</param>
/// <param name="ShortestLease">The least time that a worker gets for a batch.</param>
/// <param name="Log">Takes a line for the run's log.</param>
/// <param name="Show">Takes the progress, several times a second.</param>
internal sealed record Coordination(
    RunPlan Plan, Backlog Backlog, RunningSummary Summary, TimeSpan ShortestLease, Action<string> Log, Action<RunProgress, RunningSummary> Show);
