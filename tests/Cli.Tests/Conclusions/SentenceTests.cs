using Empalign.Cli.Tests.Html;

namespace Empalign.Cli.Tests.Conclusions;

[Collection(nameof(Chromium))]
[Trait("Speed", "Slow")]
public sealed class SentenceTests(Chromium chromium) : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [SkippableTheory]
    [InlineData(1, 2, "Group * session", @"^The test of session is at Group = 0, outside the data, so nothing follows from it\.$")]
    [InlineData(0, 1, "Group * session", @"^At Group = 0, accuracy (differed|did not clearly differ) by session, F\(")]
    [InlineData(-1, 1, "Group * session", @"^Accuracy .* by session: r = 0\.\d\d for post and r = 0\.\d\d for pre, F\(")]
    [InlineData(1, 2, "factor(Group) * session", @"^Accuracy .* by session: r = 0\.\d\d for post and r = 0\.\d\d for pre, F\(")]
    public async Task Means_are_quoted_only_beside_their_own_test(int first, int second, string model, string sentence)
    {
        var traits = TwoGroups.Traits(_folder, "Group", p => $"{(p % 2 == 0 ? first : second)}");

        await using var page = await chromium.Open(_folder, ["run", .. TwoGroups.Write(_folder), .. traits, "--methods", "none", "--model", model]);

        Assert.Matches(sentence, (await page.Texts("#model-answer p"))[1]);
        var isOfMeans = sentence.Contains("for post");
        Assert.Equal(!isOfMeans, (await page.Text("#warnings")).Contains("write factor(Group) instead"));
        Assert.Equal(isOfMeans, System.Text.RegularExpressions.Regex.IsMatch(await page.Text("#model-lead"), @"(?<!× )session(?! at)"));
    }

    [SkippableFact]
    public async Task The_first_screen_says_which_tests_an_empty_cell_restricts()
    {
        var traits = TwoGroups.Traits(_folder, "site,group", p => $"{"xyz"[p % 3]},{(p % 3 == 2 ? 'a' : "ab"[p % 2])}");

        await using var page = await chromium.Open(_folder, ["run", .. TwoGroups.Write(_folder), .. traits, "--methods", "none", "--model", "site * group"]);

        Assert.Contains("restrict what is tested of site, group and site × group.", await page.Text("#model-lead"));
    }

    [SkippableFact]
    public async Task The_first_screen_has_one_kind_of_mean_with_each_methods_own_chance_level_and_every_grave_warning()
    {
        var traits = TwoGroups.Traits(_folder, "age,iq,group", p => $"{(p == 2 ? -99 : 20 + p)},{(p == 3 ? 999 : 90 + p)},{(p == 5 ? "" : "ab"[p % 2])}");
        string[] study = [.. TwoGroups.Write(_folder, backwards: "p7", extension: ".mp4"), .. traits, "--model", "group"];

        await using var page = await chromium.Open(_folder, ["run", .. study, "--methods", "none,penalized,bayes", "--surrogates", "3"]);

        double Mean(string column) => page.Table("perceiver_scores").Average(row => row.Number(column));
        string R(string setting) => $"{Math.Tanh(Mean($"z_{setting}")):F2}";
        string Chance(string setting) => $"{Math.Tanh(Mean($"z_{setting}") - Mean($"excess_z_{setting}")):F2}".Replace("-0.00", "0.00").Replace('-', '−');
        var answer = await page.Text("#how-accurate");
        Assert.Contains($"up to 4 s. Scored in that way, unrelated ratings reach {Chance("bayes_4")}.", answer);
        Assert.Contains($"{R("none")} as rated (chance {Chance("none")}) and {R("penalized_4")} by the published method (chance {Chance("penalized_4")})", answer);

        var points = (await page.Trace("accuracy", "After (Bayesian, ν = 4 s)")).X;
        Assert.Equal(Mean("z_bayes_4"), points.Average(Math.Atanh), 1e-4);

        var inView = string.Join('\n', await page.Texts("#warnings > ul li"));
        Assert.All(["-99 occurs", "999 occurs", "left out: p5", "p7 alone moves"], words => Assert.Contains(words, inView));
        Assert.DoesNotContain(".mp4", inView);
        await page.AssertSound();
    }
}
