using System.Collections.Concurrent;
using Empalign.Protocol;

namespace Empalign.Worker;

/// <summary>The threads that compute. They are not the thread pool's, which must stay free for heartbeats.</summary>
internal sealed class ComputeThreads : IDisposable
{
    private readonly BlockingCollection<(Compute Request, Action<Message> Reply, CancellationToken Cancellation)> _queue = [];
    private readonly Thread[] _threads;

    /// <param name="count">How many threads.</param>
    /// <param name="forThread">Makes a thread's own computation.</param>
    public ComputeThreads(int count, Func<Computation> forThread)
    {
        _threads = [.. Enumerable.Range(0, count).Select(i => new Thread(() => Serve(forThread())) { IsBackground = true, Name = $"compute-{i}" })];
        Array.ForEach(_threads, thread => thread.Start());
    }

    public int Count => _threads.Length;

    /// <param name="count">How many threads.</param>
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
