using System.Diagnostics;
using System.Runtime.InteropServices;
using Empalign.Coordinator.Storage;

namespace Empalign.Cli.Tests.Running;

/// <summary>Machines that lack something, as the runtime's own switches imitate them.</summary>
[Trait("Speed", "Slow")]
public sealed class MachineTests : IDisposable
{
    private readonly LongRun _run = new();

    public void Dispose() => _run.Dispose();

    [SkippableFact]
    public async Task Where_locks_do_not_work_a_second_run_cannot_overwrite_a_live_one()
    {
        Skip.If(OperatingSystem.IsWindows(), "Windows always locks.");
        var noLocks = new Dictionary<string, string> { ["DOTNET_SYSTEM_IO_DISABLEFILELOCKING"] = "1" };
        using var first = new EmpalignProcess(_run.EndlessArguments("--threads", "1"), environment: noLocks);
        await first.Says("File locks do not work");
        var total = _run.Status.Total;

        using var second = new EmpalignProcess(_run.Arguments("--overwrite"), environment: noLocks);

        await second.Exits(2);
        Assert.Contains("already running", second.Errors);
        Assert.Equal(total, _run.Status.Total);
        Assert.True(FolderLock.IsTaken(_run.Out));
        first.Kill();
        Assert.False(FolderLock.IsTaken(_run.Out));
    }

    [SkippableFact]
    public async Task A_processor_without_fused_multiply_add_is_warned_of_and_gives_the_same_bytes()
    {
        Skip.IfNot(RuntimeInformation.ProcessArchitecture == Architecture.X64, "Only x64 can lack it.");
        string[] study = ["demo", "--perceiver-count", "3", "--stimulus-count", "1", "--methods", "penalized,bayes", "--nu", "4", "--out"];
        using var old = new EmpalignProcess([.. study, _run.Out], environment: new() { ["DOTNET_EnableAVX"] = "0" });
        await InProcess.Expect(0, [.. study, _run.Folder["new"]]);

        await old.Exits(0);

        Assert.Contains("no fused multiply-add", old.Errors);
        Assert.Equal(File.ReadAllText(_run.Folder["new/alignments.csv"]), File.ReadAllText(_run.Folder["out/alignments.csv"]));
    }

    [SkippableFact]
    public void The_program_that_has_a_file_open_is_named()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "Only Linux tells.");
        var path = _run.Folder.Write("held.db", "");
        using var own = File.OpenRead(path);
        using var holder = Process.Start(new ProcessStartInfo("sh", ["-c", "exec 3<\"$0\"; echo; read -r _", path])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        });
        holder.StandardOutput.ReadLine();

        var users = FileUsers.Describe(path);

        holder.StandardInput.Close();
        Assert.Contains($"sh (process {holder.Id})", users);
    }
}
