namespace Empalign.Web.Tests;

internal static class SameResults
{
    /// <summary>The two folders have the same tables, report and run.json, to the byte.</summary>
    public static void AssertIn(string one, string other)
    {
        Assert.Contains("alignments.csv", TablesIn(one));
        Assert.Equal(TablesIn(one), TablesIn(other));
        Assert.All(
            [.. TablesIn(one), "report.html", "run.json"],
            name => Assert.Equal(File.ReadAllBytes(Path.Combine(one, name)), File.ReadAllBytes(Path.Combine(other, name))));
    }

    private static List<string> TablesIn(string folder) => [.. Directory.GetFiles(folder, "*.csv").Select(Path.GetFileName).Order()];
}
