namespace Empalign.Cli.Tests.Running;

[Trait("Speed", "Slow")]
public sealed class ResumeTests : IDisposable
{
    private readonly LongRun _run = new();

    public void Dispose() => _run.Dispose();

    private Task<(string Output, string Errors)> Small(int exitCode, params string[] more) => InProcess.Expect(
        exitCode, ["run", "--targets", TestData.Fixture("layouts/long/targets.csv"), "--out", _run.Out, .. more]);

    private string StageReached()
    {
        if (!File.Exists(_run.StorePath))
        {
            return "input";
        }

        return _run.Status.Done < _run.Status.Total ? "results" : "tables";
    }

    [Fact]
    public async Task Killed_as_it_starts_and_part_way_and_resumed_on_one_thread_it_gives_a_calm_runs_bytes()
    {
        using var cluster = new TestCluster();
        var run = cluster.Run;
        var starting = cluster.StartCoordinatorProcess();
        await Eventually.True(() => Directory.Exists(run.Out));
        starting.Kill();

        var coordinator = await cluster.CoordinatorProcess();
        await cluster.CommitsOneBatch(await cluster.HeldWorker());
        coordinator.Kill();
        Assert.False(File.Exists(Path.Combine(run.Out, "alignments.csv")));

        var kept = await InProcess.Status(run.Out);
        var (_, errors) = await InProcess.Expect(0, run.Arguments("--threads", "1"));

        Assert.Equal("stopped", kept.GetProperty("state").GetString());
        Assert.Contains($"Resuming with {kept.GetProperty("done").GetInt64():N0} of", errors);
        await run.AssertAsCalm();
    }

    // The kills land wherever this machine has got to, be it in a commit or among the tables, and every such point must be safe.
    [Fact]
    public async Task Killed_at_random_points_of_its_own_work_it_keeps_what_was_committed()
    {
        var random = new Random(7);
        foreach (var share in Enumerable.Range(0, 3).Select(_ => random.NextDouble() * 0.7).Order())
        {
            using var process = new EmpalignProcess(_run.Arguments("--threads", "1"));
            await process.Says(" jobs");
            await Eventually.True(() => _run.Status is var status && status.Done > share * status.Total);
            var committed = _run.Status.Done;
            process.Kill();

            var kept = _run.Status;
            Assert.InRange(kept.Done, committed, kept.Total);
            Assert.True(kept.Done == kept.Total || !File.Exists(Path.Combine(_run.Out, "alignments.csv")), "An unfinished run wrote a table.");
        }

        await InProcess.Expect(0, _run.Arguments("--threads", "1"));
        await _run.AssertAsCalm();
    }

    [SkippableFact]
    public async Task While_it_runs_status_answers_and_a_second_run_is_refused_and_a_signal_stops_it_resumably()
    {
        Skip.If(OperatingSystem.IsWindows(), "Needs POSIX signals.");
        using var first = new EmpalignProcess(_run.EndlessArguments("--threads", "1"));
        await _run.Advances();

        Assert.Equal("running", (await InProcess.Status(_run.Out)).GetProperty("state").GetString());
        Assert.Contains("already running", (await InProcess.Expect(2, _run.Arguments("--overwrite"))).Errors);
        first.Signal("TERM");

        await first.Exits(130);
        Assert.Contains($"Interrupted at {_run.Status.Done:N0} of", first.Errors);
        Assert.Contains("Finish it first", (await InProcess.Expect(2, "report", _run.Out)).Errors);
    }

    [Fact]
    public async Task Other_input_or_options_are_refused_by_name_and_overwrite_removes_only_our_files()
    {
        var original = TestData.Fixture("layouts/long/perceivers.csv");
        var edited = _run.Folder.Write("edited.csv", File.ReadAllText(original).Replace("p02,clip1,50,5", "p02,clip1,50,6"));
        await Small(0, "--perceivers", original, "--curves");
        var mine = _run.Folder.Write("out/notes.csv", "mine");
        var before = LongRun.TablesIn(_run.Out);

        var (_, errors) = await Small(2, "--perceivers", edited, "--nu", "4");

        Assert.All(["--nu was 6,8,10, and is now 4", "p02 on clip1 has other ratings", "--overwrite"], text => Assert.Contains(text, errors));
        LongRun.AssertSameBytes(before, LongRun.TablesIn(_run.Out));
        await Small(2, "--perceivers", _run.Folder["absent.csv"], "--overwrite");
        LongRun.AssertSameBytes(before, LongRun.TablesIn(_run.Out));

        await Small(0, "--perceivers", edited, "--nu", "4", "--overwrite");

        Assert.Equal("mine", File.ReadAllText(mine));
        Assert.False(File.Exists(Path.Combine(_run.Out, "curves.csv")));
        Assert.Equal(6 * 6, CsvRow.ReadAll(Path.Combine(_run.Out, "alignments.csv")).Count);
    }

    [Fact]
    public async Task A_users_file_with_one_of_our_names_is_not_replaced()
    {
        var ratings = File.ReadAllText(TestData.Fixture("layouts/long/perceivers.csv"));
        var theirs = _run.Folder.Write("out/curves.csv", ratings);

        Assert.Contains("curves.csv", (await Small(2, "--perceivers", TestData.Fixture("layouts/long/perceivers.csv"))).Errors);
        Assert.Contains("Rename it", (await Small(2, "--perceivers", theirs, "--overwrite")).Errors);
        Assert.Equal(ratings, File.ReadAllText(theirs));
    }

    [SkippableFact]
    public async Task A_full_disk_is_a_clear_error_at_any_stage_and_the_run_resumes()
    {
        Directory.CreateDirectory(_run.Out);
        Skip.IfNot(OperatingSystem.IsLinux() && Shell.TryRun("mount", "-t", "tmpfs", "-o", "size=64k", "tmpfs", _run.Out), "Needs root, to mount a small disk.");
        try
        {
            // Too small for the input, then for the results, then for the tables.
            var storeBytes = await LongRun.FinishedStoreBytes();
            foreach (var (bytes, stage) in new[] { (64 << 10, "input"), (storeBytes * 9 / 10, "results"), (storeBytes * 2, "tables") })
            {
                Shell.Run("mount", "-o", $"remount,size={bytes}", _run.Out);
                Assert.Matches("disk is full|No space left", (await InProcess.Expect(1, _run.Arguments("--curves"))).Errors);
                Assert.Equal(stage, StageReached());
                Assert.Empty(LongRun.TablesIn(_run.Out));
            }

            Shell.Run("mount", "-o", "remount,size=64m", _run.Out);
            await InProcess.Expect(0, _run.Arguments());
            await _run.AssertAsCalm();
        }
        finally
        {
            Shell.Run("umount", _run.Out);
        }
    }
}
