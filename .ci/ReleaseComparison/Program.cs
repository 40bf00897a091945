using System.Diagnostics;
using Empalign.ReleaseComparison;

if (args is not [var releasesFolder, var currentPath, var fixtures, .. var words])
{
    Console.Error.WriteLine("Run this through .ci/compare-release.");
    return 2;
}

var work = Directory.CreateTempSubdirectory("empalign-comparison-").FullName;
Release[] releases = [Built(Release.First), Built(Release.Second)];
var current = new BuiltProgram(Path.GetFullPath(currentPath), work);
Directory.CreateSymbolicLink(Path.Combine(work, "fixtures"), Path.GetFullPath(fixtures));
await releases[0].Program.Run(Inputs.DemoCommand, exitCode: 0);
Inputs.Write(work);

var checks = new Checks(releases, current, work).All()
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

Console.WriteLine($"{checks.Count - failed} of {checks.Count} checks agree with {string.Join(" and ", releases.Select(release => release.Version))}.");
if (failed > 0)
{
    Console.WriteLine($"The programs' files are in {work}.");
    return 1;
}

Directory.Delete(work, recursive: true);
return checks.Count > 0 ? 0 : 1;

Release Built(Version version) => new(version, new BuiltProgram(Path.GetFullPath($"{releasesFolder}/{version}/empalign"), work));
