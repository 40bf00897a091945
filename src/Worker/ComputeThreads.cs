using System.Collections.Concurrent;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
using Empalign.Analysis.Planning;
using Empalign.Protocol;

namespace Empalign.Worker;

/// <summary>The threads that compute. They are not the thread pool's, which must stay free for heartbeats.</summary>
internal sealed class ComputeThreads : IDisposable
{
    private readonly BlockingCollection<(Compute Request, Action<Message> Reply, CancellationToken Cancellation)> _queue = [];
    private readonly Thread[] _threads;

    /// <param name="forThread">Makes a thread's own computation.</param>
    public ComputeThreads(int count, Func<Computation> forThread)
    {
        _threads = [.. Enumerable.Range(0, count).Select(i => new Thread(() => Serve(forThread())) { IsBackground = true, Name = $"compute-{i}" })];
        Array.ForEach(_threads, thread => thread.Start());
    }

    public int Count => _threads.Length;

    /// <param name="isolation">Null where no child process can be started, so that suspect batches are computed like any other.</param>
    /// <param name="create">What a thread computes with, if not <see cref="Computations.OfJobs"/>.</param>
    public static ComputeThreads Start(int count, Isolation? isolation, Func<Computation>? create = null) => new(count, () =>
    {
        var inProcess = TimeLimit.Around(create ?? Computations.OfJobs);
        return (request, cancellation) => request.Isolated && isolation is not null
            ? isolation.Run(request, cancellation)
            : inProcess(request, cancellation);
    });

    /// <summary>Queues a batch. Once <paramref name="cancellation"/> is set there is no reply.</summary>
    public void Post(Compute request, Action<Message> reply, CancellationToken cancellation) =>
        _queue.Add((request, reply, cancellation), CancellationToken.None);

    /// <summary>Lets the threads end, without waiting for a batch that nobody needs any more.</summary>
    public void Dispose() => _queue.CompleteAdding();

    /// <summary>Lets the threads end, and waits until they have. A cancelled batch stops after the pair in hand.</summary>
    public void Join()
    {
        Dispose();
        Array.ForEach(_threads, thread => thread.Join());
    }

    private void Serve(Computation computation)
    {
        foreach (var (request, reply, cancellation) in _queue.GetConsumingEnumerable().Where(item => !item.Cancellation.IsCancellationRequested))
        {
            var answer = computation.Answer(request, cancellation);
            if (!cancellation.IsCancellationRequested)
            {
                reply(answer);
            }
        }
    }
}

/// <summary>Answers one <see cref="Compute"/> with <see cref="Computed"/> or <see cref="ComputeFailed"/>, or throws. It serves one thread at a time.</summary>
internal delegate Message Computation(Compute request, CancellationToken cancellation);

internal static class Computations
{
    /// <summary>The real one, with a workspace of its own.</summary>
    public static Computation OfJobs()
    {
        JobRunner? runner = null;
        return (request, cancellation) => new Computed(request.Batch.Jobs, ResultCodec.Encode((runner ??= new JobRunner()).Run(request.Batch, cancellation)));
    }

    /// <summary>Runs a computation, turning whatever it throws into an answer.</summary>
    public static Message Answer(this Computation computation, Compute request, CancellationToken cancellation)
    {
        try
        {
            return computation(request, cancellation);
        }
        catch (Exception error)
        {
            return new ComputeFailed(request.Batch.Jobs, $"{error.GetType().Name}: {error.Message.Trim()}", CauseOf(error));
        }
    }

    private static FailureCause CauseOf(Exception error) => error switch
    {
        OutOfMemoryException or TypeInitializationException { InnerException: OutOfMemoryException } => FailureCause.Memory,

        // A job reads no file. These come of a program whose files were removed, replaced or damaged while it ran.
        IOException or BadImageFormatException or TypeLoadException or TypeInitializationException or MissingMemberException => FailureCause.BrokenWorker,
        _ => FailureCause.Error,
    };
}

internal static class Processor
{
    /// <summary>Null unless the kernels' fused multiply-add has to be done in software here.</summary>
    public static string? SlownessWarning => Fma.IsSupported || AdvSimd.IsSupported
        ? null
        : "This processor has no fused multiply-add (FMA), so aligning can be over ten times slower. The results are the same. "
            + "In a virtual machine, choose the host's processor type; on a computer with an Arm processor, use empalign's Arm build.";
}
