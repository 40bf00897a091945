using Empalign.Cli.Tests.Html;

namespace Empalign.Cli.Tests.Conclusions;

/// <summary>Each group came from one site, so the test of the group takes in the site. That of the session is whole.</summary>
[Collection(nameof(Chromium))]
public sealed class RestrictedTestTests(Chromium chromium) : IDisposable
{
    private readonly TempFolder _folder = new();

    private string[] Run =>
    [
        "run", .. TwoGroups.Write(_folder), .. TwoGroups.Traits(_folder, "group,site", p => p % 2 == 0 ? "a,x" : "b,y"),
        "--methods", "none", "--model", "group + site + session",
    ];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_terminal_marks_a_restricted_test_and_no_other()
    {
        var (output, _) = await InProcess.Expect(0, [.. Run, "--out", _folder["out"]]);

        Assert.Matches(@"group \(restricted\) +\d", output);
        Assert.Matches(@"session +\d+\.\d\d", output);
        Assert.Contains("A restricted test leaves out cells or takes in other terms.", output);
    }

    [SkippableFact]
    [Trait("Speed", "Slow")]
    public async Task The_report_says_so_of_a_restricted_test_on_its_first_screen_and_in_its_sentence()
    {
        await using var page = await chromium.Open(_folder, Run);

        var sentences = await page.Texts("#model-answer p");
        Assert.Matches(@"by group, F\(.*confounded terms restrict this test", sentences[0]);
        Assert.Matches(@"by session: .*\d\.$", sentences[1]);
        Assert.Matches(@"confounded terms restrict[^.]* group\.", await page.Text("#model-lead"));
    }
}
