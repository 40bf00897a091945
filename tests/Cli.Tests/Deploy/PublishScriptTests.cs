namespace Empalign.Cli.Tests.Deploy;

/// <summary>Runs a copy of publish.sh, with stand-ins for `dotnet` and `zip`.</summary>
public sealed class PublishScriptTests : IDisposable
{
    private readonly StandIns _standIns = new();

    public void Dispose() => _standIns.Dispose();

    private Task<int> Bash(string script) => _standIns.RunAsync("bash", "-e", "-o", "pipefail", "-c", script, TestData.RepositoryRoot);

    [SkippableFact]
    public async Task Each_of_six_platforms_gets_an_archive_with_its_program_the_manual_and_a_checksum()
    {
        _standIns.Add("dotnet", """
            [[ $1 == publish ]] || exec echo 9.9
            mkdir -p "$9" && echo "$6" >"$9/empalign"
            """);
        _standIns.Add("zip", """tar -cf "$3" "$4" """);
        await Bash("""mkdir deploy && cp "$0/deploy/publish.sh" deploy && cp -R "$0"/{README.md,CITATION.cff,docs} .""");

        Assert.Equal(0, await Bash("bash deploy/publish.sh >/dev/null"));

        Assert.Equal(0, await Bash("cd artifacts && sha256sum --check --quiet SHA256SUMS && [[ $(wc -l <SHA256SUMS) -eq 6 ]]"));
        foreach (var runtime in new[] { "linux-x64", "linux-arm64", "win-x64", "win-arm64", "osx-x64", "osx-arm64" })
        {
            var name = $"empalign-9.9-{runtime}";
            var archive = runtime.StartsWith("win", StringComparison.Ordinal) ? $"{name}.zip" : $"{name}.tar.gz";
            Assert.Equal(0, await Bash($"tar -xf artifacts/{archive} && grep -qx {runtime} {name}/empalign && test -s {name}/docs/guide.md"));
        }
    }
}
