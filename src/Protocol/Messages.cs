using Empalign.Analysis.Planning;

namespace Empalign.Protocol;

/// <summary>What a worker and the coordinator say to each other, in one process or across a network.</summary>
internal abstract record Message;

/// <summary>A worker asks for work. Each batch that it then answers asks for one more.</summary>
internal sealed record Enlist(string Version, string Name, int Threads) : Message;

/// <summary>The coordinator has taken the worker on.</summary>
internal sealed record Welcomed : Message;

/// <summary>The coordinator will never take this worker on.</summary>
internal sealed record Rejected(string Reason) : Message
{
    public static Rejected ForVersion(string worker) => new(
        $"Wrong version: this worker is {worker} and the coordinator is {ProgramVersion.Current}. Install the same version on every machine.");
}

/// <param name="Isolated">Whether the batch is suspected of killing workers or of hanging, and so must run in a process of its own.</param>
/// <param name="Limit">How long it may take, once it is begun.</param>
internal sealed record Compute(Batch Batch, bool Isolated, TimeSpan Limit) : Message;

/// <param name="Results">Their results, as <see cref="ResultCodec"/> writes them and run.db stores them.</param>
internal sealed record Computed(JobRange Jobs, byte[] Results) : Message;

internal sealed record ComputeFailed(JobRange Jobs, string Reason, FailureCause Cause = FailureCause.Error) : Message;

internal enum FailureCause : byte
{
    /// <summary>The batch threw, or killed the child process.</summary>
    Error,

    /// <summary>It outlasted its limit.</summary>
    Hang,

    /// <summary>Memory ran out, which may be the fault of the batch or of the machine.</summary>
    Memory,

    /// <summary>The worker could not start a sound child process, so the batch was not tried.</summary>
    NoChild,

    /// <summary>The worker cannot load its own program, so it can compute nothing.</summary>
    BrokenWorker,
}

/// <summary>A worker was told to stop, and hands its batches back.</summary>
internal sealed record Resigned : Message;

/// <summary>The coordinator no longer counts on this worker, which may enlist afresh.</summary>
internal sealed record Dismissed : Message;

internal sealed record RunFinished : Message;

internal sealed record Heartbeat : Message;
