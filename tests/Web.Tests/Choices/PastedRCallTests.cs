using Empalign.Cli.Tests;

namespace Empalign.Web.Tests.Choices;

[Collection(nameof(OpenProgram))]
[Trait("Speed", "Slow")]
public sealed class PastedRCallTests(OpenProgram program)
{
    [SkippableFact]
    public async Task The_saved_R_call_gives_the_same_bytes()
    {
        Skip.IfNot(!OperatingSystem.IsWindows() && Shell.TryRun("Rscript", "--version"), "Needs Rscript and env on PATH.");
        File.Copy(TestData.Fixture("layouts/no-time/targets.csv"), Path.Combine(program.Folder, "it's $self.csv"));
        File.Copy(TestData.Fixture("layouts/no-time/perceivers.csv"), Path.Combine(program.Folder, "élèves.csv"));
        var run = await program.Post(
            "/runs",
            ("--targets", "it's $self.csv"),
            ("--perceivers", "élèves.csv"),
            ("--nu", "4,8.5"),
            ("--methods", "none,penalized"),
            ("--curves", null),
            ("--names", "{perceiver}_{stimulus}"),
            ("--rate", "0.5"),
            ("--missing", "-99,999"),
            ("--columns", "perceiver=headers,targets.stimulus=headers"));
        var results = (string)run["path"];
        var library = Directory.CreateDirectory(program.Around["library"]).FullName;
        Shell.Run("sh", "-c", "R CMD INSTALL --no-docs --no-byte-compile --no-test-load -l \"$0\" \"$1\"", library, Path.Combine(TestData.RepositoryRoot, "r"));

        // With another folder for its results, the call can run beside the page's own run.
        var call = File.ReadAllText(Path.Combine(results, "command.R")).Replace($"out = \"{run["name"]}\"", "out = \"../of R\"");
        var executable = Path.Combine(AppContext.BaseDirectory, "empalign");
        Shell.Run("env", $"R_LIBS={library}", "R_ENABLE_JIT=0", $"EMPALIGN_PATH={executable}", "Rscript", program.Around.Write("command.R", call));
        await Eventually.True(() => File.Exists(Path.Combine(results, "run.json")) && !File.Exists(Path.Combine(results, "run.lock")));

        SameResults.AssertIn(results, program.Around["of R"]);
    }
}
