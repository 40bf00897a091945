namespace Empalign.Coordinator.Scheduling;

/// <summary>A batch in one worker's hands.</summary>
internal sealed class Lease
{
    private const int LengthInEstimates = 10;
    private const int LimitInEstimates = 50;
    private const int DismissalInLengths = 4;
    private const int MostLengthDoublings = 12;
    private const int MostLimitDoublings = 2;

    // However short a lease the user asks for, a new process must have time to compile its code.
    private static readonly TimeSpan ShortestLimit = TimeSpan.FromSeconds(2);

    /// <param name="batch">What is leased.</param>
    /// <param name="estimate">How long it should take.</param>
    /// <param name="ahead">The worker's other leases.</param>
    /// <param name="shortest">The least time that any batch gets.</param>
    /// <param name="now">When it is granted.</param>
    public Lease(OpenBatch batch, TimeSpan estimate, IReadOnlyCollection<Lease> ahead, TimeSpan shortest, TimeSpan now)
    {
        (Batch, Estimate) = (batch, estimate);
        var allowance = (shortest > ShortestLimit ? shortest : ShortestLimit) + (LimitInEstimates * estimate);
        Limit = allowance * (1 << Math.Min(batch.FailedOn.Count, MostLimitDoublings));

        var withThoseAhead = ahead.Aggregate(estimate, (sum, lease) => sum + lease.Estimate);
        var length = (shortest + (LengthInEstimates * withThoseAhead)) * (1 << Math.Min(batch.Expiries, MostLengthDoublings));
        var mayHang = ahead.Append(this).Where(lease => lease.Batch.IsSuspect).Aggregate(TimeSpan.Zero, (sum, lease) => sum + lease.Limit);
        Deadline = now + length;
        Dismissal = now + (DismissalInLengths * length) + mayHang;
    }

    public OpenBatch Batch { get; }

    public TimeSpan Estimate { get; }

    /// <summary>How long the worker computes the batch before it calls it hung. That grows with each failure, in case the machine is only slow.</summary>
    public TimeSpan Limit { get; }

    /// <summary>After this the batch goes to someone else too, though a late answer still counts.</summary>
    public TimeSpan Deadline { get; }

    /// <summary>After this the worker is taken to be stuck.</summary>
    public TimeSpan Dismissal { get; }

    public bool Expired { get; set; }
}
