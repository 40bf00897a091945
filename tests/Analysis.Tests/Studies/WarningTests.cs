using Empalign.Analysis.Studies;

namespace Empalign.Analysis.Tests.Studies;

public class WarningTests
{
    [Fact]
    public void The_worst_come_first_and_equals_keep_their_order()
    {
        Warning[] warnings = [new(Severity.Formality, "a"), new(Severity.Distortion, "c"), new(Severity.Omission, "d"), new(Severity.Distortion, "b")];

        Assert.Equal(["c", "b", "d", "a"], Warning.Arranged(warnings).Select(warning => warning.Text));
    }

    [Theory]
    [InlineData("p.csv: 'a.mp4' was taken to be 'a', as it is like it.", "p.csv: 'b c.mp4' was taken to be 'b c', as it is like it.", "'b c.mp4' was taken to be 'b c'")]
    [InlineData("t.csv: column 2 ('x') was skipped, being empty.", "t.csv: column 11 ('O'Neil') was skipped, being empty.", "column 11 ('O'Neil') was skipped")]
    [InlineData("The raters' 'a' has 0.5 s of gaps. Use --hold 2.", "The raters' 'a' has 12.25 s of gaps. Use --hold 2.", "The raters' 'a' has 12.25 s of gaps")]
    [InlineData("a--b.csv: -99 occurs in 'a' that runs to 6.", "a--b.csv: -99 occurs in 'b' that runs to 5.", "-99 occurs in 'b' that runs to 5")]
    public void Like_ones_become_one_that_still_names_each(string first, string second, string difference) =>
        Assert.Equal($"{first} Likewise: {difference}.", Assert.Single(Arranged(Severity.Omission, first, second)));

    [Theory]
    [InlineData("'a' has a code. Use --missing 99.", "'b' has a code. Use --missing 999.")]
    [InlineData("p1.csv: 'a' is odd.", "p2.csv: 'b' is odd.")]
    [InlineData("'a' is empty.", "'b' is constant.")]
    public void Those_with_another_remedy_place_or_cause_stay_apart(string first, string second) =>
        Assert.Equal([first, second], Arranged(Severity.Omission, first, second));

    [Fact]
    public void Like_formalities_become_one_even_across_files() => Assert.Equal(
        ["t/1.csv: it is the target of 'a'. Likewise: t/2.csv: it is the target of 'b'."],
        Arranged(Severity.Formality, "t/1.csv: it is the target of 'a'.", "t/2.csv: it is the target of 'b'."));

    [Fact]
    public void Only_formalities_are_ever_just_counted()
    {
        string[] many = [.. Enumerable.Range(1, 40).Select(i => $"'p{i}' is odd.")];

        Assert.EndsWith("'p6' is odd; and 34 more.", Assert.Single(Arranged(Severity.Formality, many)));
        Assert.EndsWith("'p39' is odd; 'p40' is odd.", Assert.Single(Arranged(Severity.Omission, many)));
    }

    private static IEnumerable<string> Arranged(Severity severity, params string[] texts) =>
        Warning.Arranged(texts.Select(text => new Warning(severity, text))).Select(warning => warning.Text);
}
