using System.Text.RegularExpressions;

namespace Empalign.Cli.Tests.Input;

public sealed partial class HintTests
{
    [Theory]
    [InlineData("consensus", "rows-transposed/p.csv", "--rate 2 --names {perceiver}", 2, "5 perceivers")]
    [InlineData("consensus", "dyads-merged/p.csv", "--columns rating=dial", 0, "3 stimuli")]
    [InlineData("target-suffix/targets", "target-suffix/raters", "--names {stimulus}_{perceiver}", 2, "48 jobs")]
    public async Task A_printed_hint_pasted_after_the_command_gives_the_right_reading(
        string targets, string perceivers, string flags, int firstCode, string expected)
    {
        string[] command = ["check", "--targets", targets == "consensus" ? targets : Fault(targets), "--perceivers", Fault(perceivers), .. flags.Split(' ')];
        var hint = FirstHint().Match((await InProcess.Expect(firstCode, command)).Errors);
        var mended = await InProcess.Expect(0, [.. command, hint.Groups["flag"].Value, hint.Groups["value"].Value]);

        Assert.Contains(expected, mended.Output, StringComparison.Ordinal);
    }

    private static string Fault(string path) => TestData.Fixture($"faults/{path}");

    [GeneratedRegex("""use (?<flag>--[a-z-]+) ("(?<value>[^"]+)"|(?<value>[\w=,]+))""")]
    private static partial Regex FirstHint();
}
