using System.Diagnostics;
using Empalign.Protocol;

namespace Empalign.Pipeline.Tests.Protocol;

/// <summary>Runs src/SourceHash.targets on small trees of sources, all in one start of MSBuild.</summary>
[Trait("Speed", "Slow")]
public sealed class SourceHashTests : IDisposable
{
    private const string Project = """
        <Project>
          <PropertyGroup><IntermediateOutputPath>obj/</IntermediateOutputPath></PropertyGroup>
          <Import Project="../SourceHash.targets" />
        </Project>
        """;

    private static readonly Dictionary<string, string> Sources = new()
    {
        ["Directory.Packages.props"] = "Akka 1.5.75\n",
        ["src/Main/Main.csproj"] = Project,
        ["src/Core/Warp.cs"] = "var lag = $\"{(a, b)}\\n\" + 'ν' + \"%41 $(X) @(Y) %(Z); *\";\nreturn lag;\n",
        ["src/Web/Page/main.js"] = "show();\n",
        ["src/Web/Page/page.css"] = "/* page */\n",
        ["src/Web/Page/page.html"] = "<p>\n",
    };

    private readonly TempFolder _folder = new();

    [Fact]
    public void The_version_names_the_sources_in_the_shape_of_a_commit() => Assert.Matches(@"^\d+\.\d+\.\d+\+[0-9a-f]{40}$", ProgramVersion.Current);

    [Fact]
    public async Task Folder_line_endings_and_leftovers_do_not_change_the_hash()
    {
        string[] trees = ["plain", "Lab's copy (ν, 2)", "windows", "leftovers"];
        Array.ForEach(trees, WriteTree);
        foreach (var (name, text) in Sources)
        {
            _folder.Write($"windows/{name}", '\uFEFF' + text.ReplaceLineEndings("\r\n"));
        }

        foreach (var name in new[] { ".git/HEAD", "src/Core/obj/Made.cs", "src/Web/bin/Page/main.js", "src/Core/._Warp.cs", "src/Main/results/report.html" })
        {
            _folder.Write($"leftovers/{name}", "left over");
        }

        Assert.Matches("^[0-9a-f]{40}$", Assert.Single((await HashAsync(trees)).Distinct()));
    }

    [Fact]
    public async Task Each_change_since_the_last_build_gives_another_hash()
    {
        Action<string>[] changes =
        [
            _ => { },
            tree => _folder.Write($"{tree}/src/Core/Added.cs", ""),
            tree => File.Delete(_folder[$"{tree}/src/Core/Warp.cs"]),
            tree => File.Move(_folder[$"{tree}/src/Web/Page/main.js"], _folder[$"{tree}/src/Web/Page/other.js"]),
            tree => _folder.Write($"{tree}/src/Core/Warp.cs", Sources["src/Core/Warp.cs"].Replace("%41", "A")),
            tree => _folder.Write($"{tree}/src/Core/Warp.cs", Sources["src/Core/Warp.cs"].Replace('\\', '/')),
            .. Sources.Keys.Select<string, Action<string>>(name => tree => File.AppendAllText(_folder[$"{tree}/{name}"], " ")),
        ];
        var trees = changes.Select((_, index) => $"tree{index}").ToArray();
        Array.ForEach(trees, WriteTree);
        var before = Assert.Single((await HashAsync(trees)).Distinct());

        foreach (var (change, tree) in changes.Zip(trees))
        {
            change(tree);
        }

        var after = await HashAsync(trees);
        Assert.Equal(before, after[0]);
        Assert.Distinct(after);
    }

    public void Dispose() => _folder.Dispose();

    private void WriteTree(string tree)
    {
        foreach (var (name, text) in Sources)
        {
            _folder.Write($"{tree}/{name}", text);
        }

        File.Copy(Path.Combine(TestData.RepositoryRoot, "src", "SourceHash.targets"), _folder[$"{tree}/src/SourceHash.targets"]);
    }

    private async Task<string[]> HashAsync(string[] trees)
    {
        var projects = string.Join(';', trees.Select(tree => $"{tree}/src/Main/Main.csproj"));
        var all = _folder.Write("all.proj", $"""<Project><Target Name="All"><MSBuild Projects="{projects}" Targets="HashSources" /></Target></Project>""");
        using var build = Process.Start(new ProcessStartInfo("dotnet", ["msbuild", all, "-nodeReuse:false", "-m:1"]) { RedirectStandardOutput = true });
        var said = await build.StandardOutput.ReadToEndAsync();
        await build.WaitForExitAsync();

        Assert.True(build.ExitCode == 0, said);
        return [.. trees.Select(tree => File.ReadAllText(_folder[$"{tree}/src/Main/obj/source-hash.txt"]).Trim())];
    }
}
