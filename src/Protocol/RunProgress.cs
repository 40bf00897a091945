namespace Empalign.Protocol;

/// <summary>How a run stands.</summary>
/// <param name="Done">Jobs committed, failed ones included.</param>
/// <param name="Retries">Batches sent again since the coordinator started.</param>
/// <param name="JobsPerSecond">Over the last half minute.</param>
/// <param name="Workers">Those now enlisted.</param>
internal sealed record RunProgress(long Done, long Total, long Retries, double JobsPerSecond, IReadOnlyList<WorkerProgress> Workers, long Failed = 0);

internal sealed record WorkerProgress(string Name, int Threads, long JobsDone, double JobsPerSecond, DateTimeOffset LastContact);
