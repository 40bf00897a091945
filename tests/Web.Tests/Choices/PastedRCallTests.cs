using Empalign.Cli.Tests;

namespace Empalign.Web.Tests.Choices;

[Collection(nameof(OpenProgram))]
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
        await Eventually.True(() => File.Exists(Path.Combine(results, "run.json")) && !File.Exists(Path.Combine(results, "run.lock")));
        var ofPage = results + "-of-page";
        Directory.Move(results, ofPage);

        var executable = Path.Combine(AppContext.BaseDirectory, "empalign");
        Shell.Run("env", $"R_LIBS={library}", $"EMPALIGN_PATH={executable}", "Rscript", Path.Combine(ofPage, "command.R"));

        SameResults.AssertIn(ofPage, results);
    }
}
