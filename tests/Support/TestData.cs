namespace Empalign.Tests.Support;

/// <summary>Where the tests' input lives.</summary>
internal static class TestData
{
    public static string RepositoryRoot { get; } = FindRoot();

    /// <summary>A synthetic file or folder under tests/fixtures.</summary>
    public static string Fixture(string path) => Path.Combine(RepositoryRoot, "tests", "fixtures", path);

    /// <summary>Other people's real ratings, which stay outside the repository. Skips the test where they are absent.</summary>
    public static string Real(string path)
    {
        var full = Path.GetFullPath(Path.Combine(RepositoryRoot, "..", "shared", "data", path));
        Skip.IfNot(Path.Exists(full), $"Needs the real ratings in ../shared/data/{path}.");
        return full;
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Cluster.sln")))
        {
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests run inside the repository.");
        }

        return folder.FullName;
    }
}
