using System.CommandLine;
using Empalign.Cli.Commands;
using Empalign.Cli.Options;

namespace Empalign.Cli.Tests.Options;

public sealed class InputFlagsTests
{
    [Theory]
    [InlineData("names", "{perceiver}", "{perceiver}_{session}")]
    [InlineData("target-names", "{stimulus}", "{stimulus}_self")]
    [InlineData("rate", "1", "2")]
    [InlineData("hold", "1", "2")]
    [InlineData("hold-limit", "1", "2")]
    [InlineData("keep", "first", "last")]
    [InlineData("time-unit", "s", "ms")]
    [InlineData("time-from", "first", "first")]
    [InlineData("skip", "1", "2")]
    [InlineData("span", "target", "shared")]
    [InlineData("encoding", "gbk", "shift_jis")]
    [InlineData("decimal", "point", "comma")]
    [InlineData("match", "numbers", "numbers")]
    public void Of_a_reading_flag_that_is_given_twice_the_last_counts(string flag, string first, string last)
    {
        var parsed = Parse($"run --targets t --perceivers p --out o --{flag} {first} --{flag} {last}");

        Assert.Empty(parsed.Errors);
        Assert.Equal(last, InputFlags.Read(parsed).ToFlags()[flag]);
    }

    [Fact]
    public void A_hint_can_replace_the_targets_with_the_partners()
    {
        var parsed = Parse("check --targets consensus --perceivers p --targets partner --columns partner=with");

        Assert.Empty(parsed.Errors);
        Assert.Equal("partner", StudyFlags.Read(parsed, InputFlags.OptionalPerceivers).Targets.Path);
    }

    [Theory]
    [InlineData("--targets a b")]
    [InlineData("--targets a --targets b")]
    [InlineData("--targets a b --targets c")]
    [InlineData("--targets a --perceivers b --perceivers c")]
    [InlineData("--targets a --rate 1 2")]
    [InlineData("--targets a --rate")]
    [InlineData("--targets a --nu 6 --nu 8")]
    public void Any_other_second_value_or_none_is_refused(string flags) => Assert.NotEmpty(Parse($"check {flags}").Errors);

    [Fact]
    public void Recordings_add_up_and_a_report_can_match_by_numbers()
    {
        var ofCheck = InputFlags.Read(Parse("check --targets t --recording targets=stim --recording perceivers=dial"));

        Assert.Equal("targets=stim,perceivers=dial", ofCheck.Recording);
        Assert.Equal("numbers", InputFlags.Read(Parse("report results --match numbers")).Match);
    }

    private static ParseResult Parse(string command) => CommandLine.Root.Parse(command.Split(' '));
}
