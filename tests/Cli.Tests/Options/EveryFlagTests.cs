using System.Text;
using System.Text.RegularExpressions;
using Empalign.Cli.Commands;

namespace Empalign.Cli.Tests.Options;

/// <summary>
/// Gives each command each flag that it takes. The flag must change the tables or what is printed, or else be refused or warned of by name.
/// Being echoed in run.json or the report does not count.
/// </summary>
public sealed partial class EveryFlagTests(EveryFlagTests.Study study) : IClassFixture<EveryFlagTests.Study>
{
    // What these change shows only among several processes, where the tests in Running/ hold them.
    private static readonly string[] HeldElsewhere = ["--lease", "--threads", "--verbose"];

    private static readonly Dictionary<string, string[]> Values = new()
    {
        ["--nu"] = ["3"],
        ["--timing"] = [],
        ["--methods"] = ["fixed"],
        ["--lambda"] = ["5"],
        ["--stiffness"] = ["50"],
        ["--smooth"] = ["none"],
        ["--knot-spacing"] = ["30"],
        ["--seed"] = ["2"],
        ["--grid"] = ["10"],
        ["--min-coverage"] = ["1"],
        ["--surrogates"] = ["1"],
        ["--exclude-negative"] = [],
        ["--curves"] = [],
        ["--bin"] = ["6"],
        ["--model"] = ["age"],
        ["--levels"] = ["age=-1"],
        ["--columns"] = ["rating=other,perceiver=alias"],
        ["--names"] = ["x{perceiver}"],
        ["--target-names"] = ["x{stimulus}"],
        ["--rate"] = ["2"],
        ["--hold"] = ["1"],
        ["--hold-limit"] = ["5"],
        ["--keep"] = ["last"],
        ["--time-unit"] = ["2"],
        ["--time-from"] = ["first"],
        ["--skip"] = ["10"],
        ["--span"] = ["shared"],
        ["--missing"] = ["8"],
        ["--sheet"] = ["ratings"],
        ["--recording"] = ["Fear"],
        ["--match"] = ["numbers"],
        ["--encoding"] = ["windows-1251"],
        ["--decimal"] = ["comma"],
        ["--perceiver-count"] = ["4"],
        ["--stimulus-count"] = ["2"],
        ["--design"] = ["2"],
        ["--warp"] = ["delay"],
        ["--rounding"] = [],
        ["--effect"] = ["slope"],
        ["--lag-difference"] = ["1"],
        ["--noise"] = ["2"],
        ["--noise-ratio"] = ["2"],
        ["--studies"] = ["1"],
        ["--listen"] = ["127.0.0.1:0"],
        ["--key"] = ["unused.key"],
        ["--json"] = [],
    };

    // A check aligns nothing, so these can change only what it refuses.
    private static readonly Dictionary<string, string[]> ValuesForCheck = new()
    {
        ["--lambda"] = ["-1"],
        ["--stiffness"] = ["-1"],
        ["--smooth"] = ["lowess"],
        ["--grid"] = ["1"],
        ["--bin"] = ["0"],
    };

    // The demo's raters are too good to be excluded, and a simulation keeps its own clock. So run.json must show that these reached the run.
    private static readonly string[] OnlyRecorded = ["demo --exclude-negative", "demo --min-coverage", "simulate --time-from", "simulate --time-unit"];

    public static TheoryData<string, string> Flags()
    {
        var flags = new TheoryData<string, string>();
        foreach (var command in CommandLine.Root.Subcommands.Where(command => !command.Hidden && command is not (WorkerCommand or OpenCommand)))
        {
            foreach (var flag in command.Options.Select(option => option.Name).Except([.. HeldElsewhere, "--out", "--overwrite"]))
            {
                flags.Add(command.Name, flag);
            }
        }

        return flags;
    }

    [Theory]
    [MemberData(nameof(Flags))]
    public async Task A_flag_is_obeyed_or_refused(string command, string flag)
    {
        var value = flag switch
        {
            "--targets" or "--perceivers" or "--covariates" or "--stimuli" => [study.Folder[$"other-{flag[2..]}.csv"]],
            "--tidy" => [study.Folder["tidy"]],
            _ when command == "check" && ValuesForCheck.TryGetValue(flag, out var refused) => refused,
            _ => Values[flag],
        };

        var without = await study.Usual(command);
        var with = await study.Run(command, flag, value);

        Assert.Equal(0, without.ExitCode);
        var isObeyed = with.ExitCode == 0 && with.Results != without.Results;
        var isNamed = with.Errors.Contains(flag, StringComparison.Ordinal) && !without.Errors.Contains(flag, StringComparison.Ordinal);
        var makesInputUnreadable = with.ExitCode == 2 && with.Errors.Contains(".csv", StringComparison.Ordinal);
        var isRecorded = OnlyRecorded.Contains($"{command} {flag}") && with.Record != without.Record;
        Assert.True(isObeyed || isRecorded || isNamed || makesInputUnreadable, $"Exit code {with.ExitCode}:\n{with.Errors}");
    }

    [Theory]
    [InlineData("demo")]
    [InlineData("run")]
    [InlineData("simulate")]
    public async Task The_flags_that_place_a_run_are_obeyed(string command)
    {
        using var folder = new TempFolder();
        string[] arguments = [.. study.Arguments(command, folder.Root), "--threads", "3"];
        folder.Write("alignments.csv", "in the way");

        Assert.Contains("--overwrite", (await InProcess.Expect(2, arguments)).Errors);
        await InProcess.Expect(0, [.. arguments, "--overwrite"]);

        Assert.Contains("3 thread(s)", File.ReadAllText(folder["run.log"]));
    }

    [GeneratedRegex(@"empalign-test-\w+")]
    private static partial Regex TempName();

    public sealed record Outcome(int ExitCode, string Results, string Errors, string Record);

    /// <summary>
    /// A study that every flag bears on. Its files are not Unicode, have decimals and spare columns, and start at 2 s.
    /// One perceiver is negatively related, and one stops a little early.
    /// </summary>
    public sealed class Study : IAsyncLifetime
    {
        private readonly Dictionary<string, Outcome> _usual = [];

        internal TempFolder Folder { get; } = new();

        public async Task InitializeAsync()
        {
            foreach (var (prefix, period) in new[] { ("", 5), ("other-", 7) })
            {
                IEnumerable<string> Rows(string names, double lag, double gain, int last) => Enumerable.Range(1, last).Select(i =>
                    $"{names},{2 * i},{Math.Round(5 + (gain * Math.Sin(((2 * i) - lag) / period)) + (i % 3 * lag / 4), 1)},{1 + (i * i % 7)}");
                string[] perceivers = [.. Rows("pé,a,clipé", 1, 3, 30), .. Rows("q,b,clipé", 2, -2, 30), .. Rows("r,c,clipé", 3, 2, 29)];
                Write($"{prefix}targets.csv", ["stimulus,time,rating,other", .. Rows("clipé", 0, 3, 30)]);
                Write($"{prefix}perceivers.csv", ["perceiver,alias,stimulus,time,rating,other", .. perceivers[..(prefix == "" ? 89 : 60)]]);
                Write($"{prefix}covariates.csv", ["perceiver,alias,age", "pé,q,8", $"q,r,{period}.5", "r,pé,9"]);
                Write($"{prefix}stimuli.csv", ["stimulus,group", $"clipé,g{period}"]);
            }

            await InProcess.Expect(0, Arguments("run", Folder["stored"]));
        }

        public Task DisposeAsync()
        {
            Folder.Dispose();
            return Task.CompletedTask;
        }

        public string[] Arguments(string command, string output)
        {
            string[] targets = ["--targets", Folder["targets.csv"]], perceivers = ["--perceivers", Folder["perceivers.csv"]];
            return command switch
            {
                "demo" => ["demo", "--perceiver-count", "3", "--stimulus-count", "1", "--nu", "8", "--methods", "l2,smooth", "--out", output],
                "check" => ["check", .. targets, .. perceivers],
                "run" => ["run", .. targets, .. perceivers, "--nu", "8", "--out", output],
                "simulate" => ["simulate", "--design", "1", "--perceiver-count", "1", "--nu", "8", .. targets, "--out", output],
                "report" => ["report", output, "--covariates", Folder["covariates.csv"]],
                _ => [command, output],
            };
        }

        public async Task<Outcome> Usual(string command) =>
            _usual.TryGetValue(command, out var usual) ? usual : _usual[command] = await Run(command, null, []);

        public async Task<Outcome> Run(string command, string flag, string[] value)
        {
            using var output = new TempFolder();
            if (command is "report" or "status")
            {
                File.Copy(Folder["stored/run.db"], output["run.db"]);
            }

            List<string> arguments = [.. Arguments(command, output.Root)];
            if (arguments.IndexOf(flag) is >= 0 and var given)
            {
                arguments.RemoveRange(given, 2);
            }

            var (exitCode, printed, errors) = await InProcess.Run([.. arguments, .. flag is null ? [] : value.Prepend(flag)]);
            var tables = Directory.GetFiles(output.Root, "*.csv").Order().Select(File.ReadAllText);
            var record = File.Exists(output["run.json"]) ? File.ReadAllText(output["run.json"]) : "";
            return new Outcome(exitCode, TempName().Replace(printed, "") + string.Concat(tables), errors, record);
        }

        private void Write(string name, string[] lines) => File.WriteAllLines(Folder[name], lines, Encoding.Latin1);
    }
}
