using CsCheck;

namespace Empalign.Pipeline.Tests.Coordinator.Scheduling;

public class SchedulerPropertyTests
{
    [Theory]
    [InlineData(4000, 1, 8, 300)]
    [InlineData(200, 9, 200, 2000)]
    [InlineData(8, 1000, 1000, 40_000)]
    public void Under_any_faults_the_run_ends_each_job_is_committed_once_and_only_bad_jobs_fail(int schedules, int fewestWorkers, int mostWorkers, int mostJobs)
    {
        var cases = Gen.Select(Gen.Int, Gen.Int[fewestWorkers, mostWorkers], Gen.Int[1, mostJobs]);
        var source = new PCG(1, 20261220);
        for (var i = 0; i < schedules; i++)
        {
            var (seed, workers, jobs) = cases.Generate(source, null, out _);
            var cluster = new SimulatedCluster(seed, workers, jobs);

            cluster.Run();

            Assert.True(cluster.Commits.All(count => count == 1), $"Seed {seed}, {workers} workers, {jobs} jobs: not exactly once.");
            var bad = cluster.Throwing.Union(cluster.Deadly).Union(cluster.Hanging);
            Assert.True(cluster.Failed.SetEquals(bad), $"Seed {seed}, {workers} workers, {jobs} jobs: the wrong jobs failed.");
        }
    }
}
