using System.Diagnostics;
using System.Text.Json.Nodes;
using Microsoft.Data.Sqlite;
using static Empalign.ReleaseComparison.DifferenceException;

namespace Empalign.ReleaseComparison;

/// <summary>What is done with the programs. Each check has a folder of its own in <paramref name="work"/>, and one run of the current program serves all releases.</summary>
internal sealed class Checks(Release[] releases, BuiltProgram current, string work)
{
    // Running means are summed in the order in which results arrive, so two runs of one program differ in the last digit.
    private const double RunningMeanTolerance = 1e-13;

    public IEnumerable<(string Name, Func<Task> Run)> All() =>
    [
        .. Commands.Interrupted.Select(check => Named(check.Run.Name, () => InterruptedRunsResume(check.Run, check.Interruptions))),
        .. Commands.Reports.Select(check => Named(check.Run.Name, () => SameReports(check.Run, check.TableFlags))),
        .. Commands.WithTables.Select(command => Named(command.Name, () => SameTables(command))),
        Named("exit-codes", SameExitCodes),
    ];

    private static (string, Func<Task>) Named(string name, Func<Task> run) => (name, run);

    private IEnumerable<Release> ReleasesSince(Version version) => releases.Where(release => release.Version >= version);

    private async Task SameTables(Command command)
    {
        var fresh = $"{command.Name}/current";
        await current.Run($"{command.Text} --out {fresh}", command.ExitCode);
        var freshStatus = command.IsReopened ? await current.Status(fresh) : null;
        foreach (var release in ReleasesSince(command.Since))
        {
            var released = $"{command.Name}/{release.Version}";
            var (_, errors) = await release.Program.Run($"{command.Text} --out {released}", command.ExitCode);
            var swings = Corrections.SwingsOf(release, errors);
            ThrowUnless(released != $"demo/{Release.First}" || swings.Count > 0, "No spline swings, so the refit goes unchecked.");
            Compare(released, fresh, swings);

            if (swings.Count > 0)
            {
                await current.Run($"{command.Text} --smooth spline-r --out {released}-spline-r", command.ExitCode);
                CompareWithReleasedSpline(released, $"{released}-spline-r");
            }

            if (command.IsReopened)
            {
                var status = await release.Program.Status(released);
                Outputs.CompareJson(status, freshStatus, "status of a new run", RunningMeanTolerance);
                await StatusOnlyReads(released, status);
                await StoredRunIsWrittenAgain(command, released, swings);
            }
        }
    }

    private async Task StoredRunIsWrittenAgain(Command command, string released, List<Swing> swings)
    {
        var reported = CopyRun(released, $"{released}-reported");
        await Rewrite(reported, $"report {reported}");
        CompareWithReleasedSpline(released, reported);

        var repeated = CopyRun(released, $"{released}-repeated");
        await Rewrite(repeated, $"{command.Text} --out {repeated}");
        Compare(released, repeated, swings);

        // The current program must take the release's files for its own, and so put none of them aside under another name.
        var expected = FilesIn($"{command.Name}/current").Concat(FilesIn(released)).Select(file => file.Name);
        foreach (var folder in new[] { reported, repeated })
        {
            var others = new DirectoryInfo(Path.Combine(work, folder)).GetFileSystemInfos().Select(entry => entry.Name).Except(expected).ToList();
            ThrowUnless(others.Count == 0, $"{folder} has {string.Join(", ", others)}, which no new run has.");
        }
    }

    private async Task SameReports(Command command, string[] tableFlags)
    {
        var fresh = $"{command.Name}/current";
        await current.Run($"{command.Text} --out {fresh}", exitCode: 0);
        List<(BuiltProgram Program, string Released, string Stored)> runs = [];
        foreach (var release in ReleasesSince(command.Since))
        {
            var released = $"{command.Name}/{release.Version}";
            await release.Program.Run($"{command.Text} --out {released}", exitCode: 0);
            runs.Add((release.Program, released, CopyRun(released, $"{released}-stored")));
        }

        foreach (var flags in tableFlags)
        {
            await Rewrite(fresh, $"report {fresh} {flags}");
            foreach (var (program, released, stored) in runs)
            {
                await program.Run($"report {released} {flags}", exitCode: 0);
                await Rewrite(stored, $"report {stored} {flags}");
                CompareWithReleasedSpline(released, fresh);
                CompareWithReleasedSpline(released, stored);
            }
        }
    }

    private async Task SameExitCodes()
    {
        foreach (var (since, text, exitCode) in Commands.WithoutTables)
        {
            await current.Run(text.Replace("OUT", "exit-codes/current", StringComparison.Ordinal), exitCode);
            foreach (var release in ReleasesSince(since))
            {
                await release.Program.Run(text.Replace("OUT", $"exit-codes/{release.Version}", StringComparison.Ordinal), exitCode);
            }
        }
    }

    private async Task InterruptedRunsResume(Command command, Interruption[] interruptions)
    {
        var release = releases.Single(release => release.Version == command.Since);
        var calm = $"{command.Name}/calm";
        var (_, warnings) = await release.Program.Run($"{command.Text} --out {calm}", exitCode: 0);
        foreach (var interruption in interruptions)
        {
            var folder = $"{command.Name}/{interruption.Signal}";
            await release.Program.Run($"{command.Text} --out {folder}", interruption.ExitCode, process => Interrupt(process, folder, interruption));

            // The release looks at a copy, so that the current program meets the files as the signal left them.
            var status = await release.Program.Status(CopyRun(folder, $"{folder}-copy"));
            var (done, total) = ((long?)status["done"], (long?)status["total"]);
            ThrowUnless(done > 0 && done < total, $"SIG{interruption.Signal} came at {done} of {total} jobs.");
            await StatusOnlyReads(folder, status);

            var (_, errors) = await current.Run($"{command.Text} {interruption.ResumingFlags} --out {folder}", exitCode: 0);
            ThrowUnless(errors.Contains($"Resuming with {done:N0} of", StringComparison.Ordinal), $"{done} finished jobs were not kept:\n{errors}");
            if (interruption.ResumingFlags == "")
            {
                Compare(calm, folder, Corrections.SwingsOf(release, warnings));
            }
            else
            {
                CompareWithReleasedSpline(calm, folder);
            }
        }
    }

    private async Task Interrupt(Process process, string folder, Interruption interruption)
    {
        while (!process.HasExited && !HasRow(Path.Combine(work, folder, "run.db"), interruption.Table))
        {
            await Task.Delay(20);
        }

        if (!process.HasExited)
        {
            using var kill = Process.Start("sh", ["-c", $"kill -{interruption.Signal} {process.Id}"]);
            await kill.WaitForExitAsync();
        }
    }

    // Asking `status` would take a second each time, and so need a much longer run.
    private static bool HasRow(string store, string table)
    {
        try
        {
            using var connection = new SqliteConnection($"Data Source={store};Mode=ReadOnly;Pooling=False");
            connection.Open();
            using var query = new SqliteCommand($"SELECT 1 FROM {table} LIMIT 1", connection);
            return query.ExecuteScalar() is not null;
        }
        catch (SqliteException)
        {
            // The run has not made its store yet.
            return false;
        }
    }

    private async Task StatusOnlyReads(string folder, JsonNode released)
    {
        var store = Path.Combine(work, folder, "run.db");
        var killedInCommit = File.Exists($"{store}-journal");
        var bytes = File.ReadAllBytes(store);

        Outputs.CompareJson(released, await current.Status(folder), $"status of {folder}");

        // SQLite must roll a half-written commit back before anyone can read.
        ThrowUnless(killedInCommit || bytes.SequenceEqual(File.ReadAllBytes(store)), $"status changed {store}.");
    }

    // An output that was merely left lying would agree with the release, or outlast the flag that asked for it.
    private async Task Rewrite(string folder, string command)
    {
        var before = FilesIn(folder).Where(file => file.Extension is ".csv" or ".html").ToDictionary(file => file.FullName, file => file.LastWriteTimeUtc);
        await current.Run(command, exitCode: 0);
        foreach (var (path, written) in before)
        {
            ThrowUnless(!File.Exists(path) || File.GetLastWriteTimeUtc(path) > written, $"`{command}` neither writes nor removes {path}.");
        }
    }

    private string CopyRun(string from, string to)
    {
        var folder = Directory.CreateDirectory(Path.Combine(work, to));
        foreach (var file in FilesIn(from))
        {
            file.CopyTo(Path.Combine(folder.FullName, file.Name));
        }

        return to;
    }

    private FileInfo[] FilesIn(string folder) => new DirectoryInfo(Path.Combine(work, folder)).GetFiles();

    private void Compare(string released, string now, List<Swing> refitted) =>
        Outputs.Compare(Path.Combine(work, released), Path.Combine(work, now), Corrections.Allowing(refitted), mayBeSplineR: false);

    private void CompareWithReleasedSpline(string released, string now) =>
        Outputs.Compare(Path.Combine(work, released), Path.Combine(work, now), Corrections.Allowing(refitted: []), mayBeSplineR: true);
}
