namespace Empalign.Cli.Tests.Input;

public sealed class PartnerRunTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_run_a_repeat_and_a_report_with_traits_all_say_that_r_is_no_accuracy()
    {
        var traits = _folder.Write("traits.csv", "perceiver,age\n11,20\n12,25\n13,22\n14,31\n15,40\n16,33\n");
        string[] run =
        [
            "run", "--targets", "partner", "--perceivers", TestData.Fixture("faults/dyad-mirror/p"), "--columns", "partner=PartnerID",
            "--methods", "none", "--out", _folder["out"],
        ];
        string[][] commands = [run, [.. run, "--covariates", traits], ["report", _folder["out"], "--covariates", traits]];

        foreach (var command in commands)
        {
            Assert.Contains("is no accuracy", (await InProcess.Expect(0, command)).Errors);

            var report = File.ReadAllText(_folder["out/report.html"]);
            Assert.Contains("means only how partners follow each other", report);
            Assert.Contains("--targets partner", report);
            Assert.DoesNotContain("Empathic accuracy was", report);
        }

        Assert.NotEmpty(CsvRow.ReadAll(_folder["out/associations.csv"]));
    }
}
