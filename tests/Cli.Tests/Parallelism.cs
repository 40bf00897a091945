using Xunit.Abstractions;

// The cluster's tests mostly wait, on heartbeats and leases, so more tests than a small machine has cores can run at once.
[assembly: CollectionBehavior(MaxParallelThreads = 6)]
[assembly: TestCollectionOrderer("Empalign.Cli.Tests.LongestFirst", "Empalign.Cli.Tests")]

namespace Empalign.Cli.Tests;

/// <summary>Starts the browser's tests, which take turns, and then the cluster's. The short ones fill the time in which those wait.</summary>
public sealed class LongestFirst : ITestCollectionOrderer
{
    public IEnumerable<ITestCollection> OrderTestCollections(IEnumerable<ITestCollection> testCollections) => testCollections
        .OrderByDescending(collection => collection.DisplayName == nameof(Html.Chromium))
        .ThenByDescending(collection => collection.DisplayName.Contains($".{nameof(Running)}.", StringComparison.Ordinal))
        .ThenBy(collection => collection.DisplayName, StringComparer.Ordinal);
}
