using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Empalign.Cli.Tests.Deploy;

/// <summary>The notices that the build put in the program, and what deploy/notices makes of synthetic packages.</summary>
[Trait("Speed", "Slow")]
public sealed class NoticesTests : IDisposable
{
    private static readonly string Folder = Path.Combine(TestData.RepositoryRoot, "deploy", "notices");

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_program_prints_its_licence_and_the_notice_of_every_package_that_it_loads()
    {
        var (output, _) = await InProcess.Expect(0, "licences");

        Assert.StartsWith(File.ReadAllText(Path.Combine(TestData.RepositoryRoot, "LICENSE")), output);
        var dependencies = JsonNode.Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "empalign.deps.json")));
        var packages = dependencies["targets"][0].AsObject()
            .Where(library => (string)dependencies["libraries"][library.Key]["type"] == "package")
            .Where(library => (library.Value["runtime"] ?? library.Value["runtimeTargets"]) is not null)
            .Select(library => library.Key)
            .ToList();
        Assert.Contains(packages, package => package.StartsWith("Akka/", StringComparison.Ordinal));
        Assert.All(packages, package => Assert.Contains($"\n{package.Replace('/', ' ')}\n", output));
        Assert.All(["plotly.js, inside Plotly.NET", "SQLite, inside", "Netty, inside", "Copyright Math.NET Project"], entry => Assert.Contains(entry, output));
        Assert.All(["MIT", "Apache-2.0", "BSD-3-Clause", "ISC"], licence => Assert.Contains(Terms(licence).TrimEnd(), output));
    }

    [Fact]
    public async Task The_build_fails_on_each_licence_that_is_unknown_or_not_permissive_and_on_no_other()
    {
        Dictionary<string, string> refused = new()
        {
            ["Copyleft"] = Expression("LGPL-2.1-only"),
            ["Both"] = Expression("MIT AND GPL-3.0-only"),
            ["Bracketed"] = Expression("(MIT OR ISC) AND GPL-3.0-only"),
            ["Silent"] = "",
            ["Linked"] = "<licenseUrl>https://example.org/MIT</licenseUrl>",
            ["OwnTerms"] = LicenceFile("OwnTerms", "For research only."),
            ["AddedTerms"] = LicenceFile("AddedTerms", $"{Terms("MIT")}\nIt may not be sold."),
            ["Plotly.NET"] = Expression("MIT"),
        };
        Dictionary<string, string> permitted = new()
        {
            ["Plain"] = Expression("MIT"),
            ["Either"] = Expression("GPL-3.0-only OR Apache-2.0"),
            ["Filed"] = LicenceFile("Filed", $"The MIT License\r\n\r\nCopyright (c) A synthetic lab\r\n\r\n{Terms("MIT").Replace(", ", ",\r\n")}"),
        };
        foreach (var (id, licence) in refused.Concat(permitted))
        {
            _folder.Write($"packages/{id}/{id}.nuspec", $"<package><metadata><id>{id}</id><version>0.1</version>{licence}</metadata></package>");
            _folder.Write($"packages/{id}/lib/{id}.dll", "");
        }

        var (exitCode, errors) = await WriteNoticesAsync();

        Assert.NotEqual(0, exitCode);
        Assert.All(refused.Keys, id => Assert.Contains($" {id}", errors));
        Assert.All(permitted.Keys, id => Assert.DoesNotContain($" {id}", errors));
        Assert.False(File.Exists(_folder["THIRD-PARTY-NOTICES.txt"]));
    }

    private static string Terms(string licence) => File.ReadAllText(Path.Combine(Folder, "licences", $"{licence}.txt"));

    private static string Expression(string expression) => $"""<license type="expression">{expression}</license>""";

    private string LicenceFile(string id, string text)
    {
        _folder.Write($"packages/{id}/terms.txt", text);
        return """<license type="file">terms.txt</license>""";
    }

    private async Task<(int ExitCode, string Errors)> WriteNoticesAsync()
    {
        var project = _folder.Write("notices.proj", $"""
            <Project>
              <Import Project="{Folder}/Notices.targets" />
              <ItemGroup><RuntimeCopyLocalItems Include="packages/*/lib/*.dll" /></ItemGroup>
              <Target Name="ResolvePackageAssets" />
              <Target Name="ResolveFrameworkReferences" />
              <Target Name="ResolveRuntimePackAssets" />
            </Project>
            """);
        string[] arguments = ["msbuild", project, "-t:WriteNotices", "-nodeReuse:false", "-consoleLoggerParameters:ErrorsOnly"];
        using var build = Process.Start(new ProcessStartInfo("dotnet", arguments) { RedirectStandardOutput = true });
        var errors = await build.StandardOutput.ReadToEndAsync();
        await build.WaitForExitAsync();
        return (build.ExitCode, errors);
    }
}
