using Empalign.Protocol;

namespace Empalign.Worker;

/// <summary>Gives up on a batch that outlasts its limit.</summary>
internal static class TimeLimit
{
    private static readonly TimeSpan Slice = TimeSpan.FromMilliseconds(250);

    /// <summary>
    /// Computes each batch on a thread of its own. A thread cannot be stopped safely, so one that hangs is left behind with its workspace,
    /// and the next batch gets a new computation.
    /// </summary>
    public static Computation Around(Func<Computation> create)
    {
        var current = create();
        return (request, cancellation) =>
        {
            using var unwanted = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            var (computation, token) = (current, unwanted.Token);
            var answer = OnOwnThread(() => computation.Answer(request, token));
            if (answer.EndsWithin(request.Limit))
            {
                return answer.Result;
            }

            unwanted.Cancel();
            current = create();
            return Outlasted(request);
        };
    }

    public static ComputeFailed Outlasted(Compute request) =>
        new(request.Batch.Jobs, $"It did not finish within {request.Limit.TotalSeconds:F0} s.", FailureCause.Hang);

    /// <summary>Runs what blocks, away from the thread pool.</summary>
    public static Task<T> OnOwnThread<T>(Func<T> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    /// <summary>Waits in slices and counts them, so that the time for which the process was suspended is held against no job.</summary>
    public static bool EndsWithin(this Task task, TimeSpan limit)
    {
        for (var waited = TimeSpan.Zero; waited < limit; waited += Slice)
        {
            if (Task.WaitAny([task], Slice) == 0)
            {
                return true;
            }
        }

        return false;
    }
}
