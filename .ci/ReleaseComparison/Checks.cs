using System.Diagnostics;
using System.Text.Json.Nodes;
using static Empalign.ReleaseComparison.DifferenceException;

namespace Empalign.ReleaseComparison;

/// <summary>What is done with both programs. Each check has a folder of its own in <paramref name="work"/>.</summary>
internal sealed class Checks(BuiltProgram release, BuiltProgram current, string work)
{
    public IEnumerable<(string Name, Func<Task> Run)> All()
    {
        yield return ("interrupted", InterruptedRunsResume);
        foreach (var (name, command) in Commands.Stored)
        {
            yield return (name, () => SameTablesAndStoredRunOpens(name, command));
        }

        foreach (var (name, command) in Commands.Others)
        {
            yield return (name, () => SameTables(name, command));
        }

        yield return ("failed-jobs", () => SameTables("failed-jobs", Commands.WithFailedJobs(work), exitCode: 3));
        yield return ("report", SameReports);
        yield return ("exit-codes", SameExitCodes);
    }

    // Returns what the default spline may change in these tables.
    private async Task<Allowance> SameTables(string name, string command, int exitCode = 0)
    {
        var (_, errors) = await release.Run($"{command} --out {name}/release", exitCode);
        ThrowUnless(name != "demo" || errors.Contains("swings", StringComparison.Ordinal), "No spline swings, so the refit goes unchecked.");

        var refits = Corrections.RefittedSplines(errors);
        await current.Run($"{command} --out {name}/current", exitCode);
        Compare($"{name}/release", $"{name}/current", refits);

        if (!command.Contains("--smooth", StringComparison.Ordinal))
        {
            await current.Run($"{command} --smooth spline-r --out {name}/spline-r", exitCode);
            CompareExactly($"{name}/release", $"{name}/spline-r");
        }

        return refits;
    }

    private async Task SameTablesAndStoredRunOpens(string name, string command)
    {
        var refits = await SameTables(name, command);
        var status = await release.Status($"{name}/release");
        Outputs.CompareJson(status, await current.Status($"{name}/current"), "status of a new run");
        await StatusOnlyReads($"{name}/release", status);

        var reported = CopyRun($"{name}/release", $"{name}/reported");
        await current.Run($"report {reported}", exitCode: 0);
        CompareExactly($"{name}/release", reported);

        var repeated = CopyRun($"{name}/release", $"{name}/repeated");
        await current.Run($"{command} --out {repeated}", exitCode: 0);
        Compare($"{name}/release", repeated, refits);
    }

    private async Task SameReports()
    {
        var (command, tableFlags) = Commands.Reports;
        await release.Run($"{command} --out report/release", exitCode: 0);
        await current.Run($"{command} --out report/current", exitCode: 0);
        string[] folders = ["report/current", CopyRun("report/release", "report/stored")];
        foreach (var flags in tableFlags)
        {
            await release.Run($"report report/release {flags}", exitCode: 0);
            foreach (var folder in folders)
            {
                await current.Run($"report {folder} {flags}", exitCode: 0);
                CompareExactly("report/release", folder);
            }
        }
    }

    private async Task SameExitCodes()
    {
        foreach (var (command, exitCode) in Commands.ExitCodes)
        {
            await release.Run(command.Replace("OUT", "exit-codes/release", StringComparison.Ordinal), exitCode);
            await current.Run(command.Replace("OUT", "exit-codes/current", StringComparison.Ordinal), exitCode);
        }
    }

    private async Task InterruptedRunsResume()
    {
        var (_, warnings) = await release.Run($"{Commands.Interrupted} --out interrupted/calm", exitCode: 0);

        // One is resumed by the same command, which now refits. The other is resumed with the release's spline, to its very tables.
        var interruptions = new[] { ("INT", 130, "", Corrections.RefittedSplines(warnings)), ("KILL", 137, "--smooth spline-r", Corrections.None) };
        foreach (var (signal, exitCode, flags, allowance) in interruptions)
        {
            var folder = $"interrupted/{signal}";
            await release.Run($"{Commands.Interrupted} --out {folder}", exitCode, process => SignalOnceWorkIsStored(process, folder, signal));

            // The release looks at a copy, so that the current program meets the files as the signal left them.
            var status = await release.Status(CopyRun(folder, $"{folder}-copy"));
            var (done, total) = ((long?)status["done"], (long?)status["total"]);
            ThrowUnless(done > 0 && done < total, $"SIG{signal} came at {done} of {total} jobs.");
            await StatusOnlyReads(folder, status);

            var (_, errors) = await current.Run($"{Commands.Interrupted} {flags} --out {folder}", exitCode: 0);
            ThrowUnless(errors.Contains($"Resuming with {done:N0} of", StringComparison.Ordinal), $"{done} finished jobs were not kept:\n{errors}");
            Outputs.Compare(Path.Combine(work, "interrupted/calm"), Path.Combine(work, folder), allowance, mayBeSplineR: flags != "");
        }
    }

    private async Task SignalOnceWorkIsStored(Process process, string folder, string signal)
    {
        while (!process.HasExited && !await HasStoredWork(folder))
        {
            await Task.Delay(20);
        }

        if (!process.HasExited)
        {
            using var kill = Process.Start("sh", ["-c", $"kill -{signal} {process.Id}"]);
            await kill.WaitForExitAsync();
        }
    }

    private async Task<bool> HasStoredWork(string folder) => File.Exists(Path.Combine(work, folder, "run.db")) && (long?)(await release.Status(folder))["done"] > 0;

    private async Task StatusOnlyReads(string folder, JsonNode released)
    {
        var store = Path.Combine(work, folder, "run.db");
        var killedInCommit = File.Exists($"{store}-journal");
        var bytes = File.ReadAllBytes(store);

        Outputs.CompareJson(released, await current.Status(folder), $"status of {folder}");

        // SQLite must roll a half-written commit back before anyone can read.
        ThrowUnless(killedInCommit || bytes.SequenceEqual(File.ReadAllBytes(store)), $"status changed {store}.");
    }

    // The outputs are emptied, so that whatever they hold later was written by the current program.
    private string CopyRun(string from, string to)
    {
        var folder = Directory.CreateDirectory(Path.Combine(work, to));
        foreach (var file in new DirectoryInfo(Path.Combine(work, from)).GetFiles())
        {
            var isOutput = file.Extension is ".csv" or ".html";
            File.WriteAllBytes(Path.Combine(folder.FullName, file.Name), isOutput ? [] : File.ReadAllBytes(file.FullName));
        }

        return to;
    }

    private void Compare(string released, string now, Allowance allowance) =>
        Outputs.Compare(Path.Combine(work, released), Path.Combine(work, now), allowance, mayBeSplineR: false);

    private void CompareExactly(string released, string now) =>
        Outputs.Compare(Path.Combine(work, released), Path.Combine(work, now), Corrections.None, mayBeSplineR: true);
}
