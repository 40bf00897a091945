namespace Empalign.Cli.Tests.Deploy;

/// <summary>Runs empalign.sbatch as a job on one node, with stand-ins for the program and for Slurm.</summary>
public sealed class SlurmScriptTests
{
    [SkippableTheory]
    [InlineData(0)]
    [InlineData(2)]
    [InlineData(3)]
    public async Task A_run_that_ends_by_itself_gives_the_job_its_code_and_is_not_requeued(int exitCode)
    {
        using var standIns = new StandIns();
        standIns.Add("empalign", $"exit {exitCode}");

        Assert.Equal(exitCode, await RunAsync(standIns));
        Assert.Single(standIns.CallsOf("empalign"));
        Assert.Equal(["show hostnames node1"], standIns.CallsOf("scontrol"));
    }

    private static Task<int> RunAsync(StandIns standIns)
    {
        standIns.Add("scontrol", "echo node1");
        string[] job = ["SLURM_JOB_ID=7", "SLURM_JOB_NODELIST=node1", "SLURMD_NODENAME=node1", "SLURM_NTASKS_PER_NODE=1", "EMPALIGN=empalign"];
        return standIns.RunAsync([.. job, "bash", Path.Combine(TestData.RepositoryRoot, "deploy", "empalign.sbatch"), "run"]);
    }
}
