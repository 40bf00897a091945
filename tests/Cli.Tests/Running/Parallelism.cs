// The cluster's tests mostly wait, on heartbeats and leases, so more tests than a small machine has cores can run at once.
[assembly: CollectionBehavior(MaxParallelThreads = 4)]
