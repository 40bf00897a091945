using System.Globalization;

namespace Empalign.Engine.Tests;

/// <summary>These watch or change the whole process, so nothing runs beside them.</summary>
[Collection(nameof(WholeProcessTests))]
[CollectionDefinition(nameof(WholeProcessTests), DisableParallelization = true)]
public sealed class WholeProcessTests(WholeProcessTests.InvariantRun plain) : IClassFixture<WholeProcessTests.InvariantRun>, IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    [InlineData("ar-SA")]
    public async Task The_callers_culture_changes_no_byte_and_is_left_as_it_was(string name)
    {
        var culture = CultureInfo.GetCultureInfo(name);
        (CultureInfo.CurrentCulture, CultureInfo.DefaultThreadCurrentCulture) = (culture, culture);
        try
        {
            await Studies.Reference.RunIn(_folder["local"]);
            using var run = StoredRun.Open(_folder["local"]);
            run.WriteReport();
            Assert.Same(culture, CultureInfo.CurrentCulture);
        }
        finally
        {
            CultureInfo.DefaultThreadCurrentCulture = null;
        }

        Assert.All(["*.csv", "*.json", "*.html"], kind => Assert.Equal(Studies.FilesIn(plain.Folder.Root, kind), Studies.FilesIn(_folder["local"], kind)));
    }

    [SkippableFact]
    public async Task It_prints_nothing_and_leaves_no_thread_behind()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "Needs /proc, to list the threads.");
        var (output, errors) = (Console.Out, Console.Error);
        using var printed = new StringWriter();
        List<string> during = [];
        var options = new RunOptions { Folder = _folder.Root, Progress = new Listener<RunStatus>(_ => during.AddRange(OwnThreads())) };
        Console.SetOut(printed);
        Console.SetError(printed);
        try
        {
            await StudyEngine.RunAsync(Studies.In("awkward"), options);
        }
        finally
        {
            Console.SetOut(output);
            Console.SetError(errors);
        }

        Assert.Empty(printed.ToString());
        Assert.Contains("compute-0", during);
        await Eventually.True(() => OwnThreads().Count == 0, () => $"Still there: {string.Join(", ", OwnThreads())}");
    }

    // The runtime's own threads, and the test runner's, have other names.
    private static List<string> OwnThreads() =>
    [
        .. Directory.GetDirectories("/proc/self/task").Select(NameOf).Where(name =>
            name.StartsWith("compute", StringComparison.Ordinal)
            || name.Contains("akka", StringComparison.OrdinalIgnoreCase)
            || name.StartsWith("own-thread", StringComparison.Ordinal)
            || name.StartsWith("Dedicated", StringComparison.Ordinal)
            || name.StartsWith("empalign", StringComparison.Ordinal)),
    ];

    private static string NameOf(string task)
    {
        try
        {
            return File.ReadAllText(Path.Combine(task, "comm")).Trim();
        }
        catch (IOException)
        {
            return "";
        }
    }

    public sealed class InvariantRun : IAsyncLifetime
    {
        internal TempFolder Folder { get; } = new();

        public async Task InitializeAsync()
        {
            CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
            await Studies.Reference.RunIn(Folder.Root);
        }

        public Task DisposeAsync() => Task.Run(Folder.Dispose);
    }
}
