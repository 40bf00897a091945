using System.Diagnostics;
using Empalign.ReleaseComparison;

if (args is not [var releasePath, var currentPath, var fixtures, .. var words])
{
    Console.Error.WriteLine("Run this through .ci/compare-release.");
    return 2;
}

var work = Directory.CreateTempSubdirectory("empalign-comparison-").FullName;
var release = new BuiltProgram(Path.GetFullPath(releasePath), work);
var current = new BuiltProgram(Path.GetFullPath(currentPath), work);
Directory.CreateSymbolicLink(Path.Combine(work, "fixtures"), Path.GetFullPath(fixtures));
await release.Run(Commands.WriteDemo, exitCode: 0);

var checks = new Checks(release, current, work).All()
    .Where(check => words.Length == 0 || words.Any(word => check.Name.Contains(word, StringComparison.Ordinal)))
    .ToList();

var failed = 0;
await Parallel.ForEachAsync(checks, async (check, _) =>
{
    var clock = Stopwatch.StartNew();
    try
    {
        await check.Run();
        Console.WriteLine($"ok      {check.Name} ({clock.Elapsed.TotalSeconds:F0} s)");
    }
    catch (DifferenceException difference)
    {
        Interlocked.Increment(ref failed);
        Console.WriteLine($"FAILED  {check.Name}: {difference.Message}");
    }
});

Console.WriteLine($"{checks.Count - failed} of {checks.Count} checks agree with the release.");
if (failed > 0)
{
    Console.WriteLine($"Both programs' files are in {work}.");
    return 1;
}

Directory.Delete(work, recursive: true);
return checks.Count > 0 ? 0 : 1;
