namespace Empalign.ReleaseComparison;

/// <summary>The spread of released commands, each without its --out.</summary>
internal static class Commands
{
    /// <summary>The demo's data may change, so both programs read the release's. With this seed, one perceiver's spline swings off the scale.</summary>
    public const string WriteDemo = "demo --seed 3 --perceiver-count 40 --methods none --out demo";

    private const string Names = "--names {perceiver}_{stimulus}";
    private const string Reference = "fixtures/reference/study";
    private const string Demo = "demo/synthetic-study";

    /// <summary>Commands whose finished runs are also opened with the current program.</summary>
    public static Dictionary<string, string> Stored { get; } = new()
    {
        ["reference"] = $"{Run(Reference)} {Traits(Reference)} --nu 8 --grid 80 --surrogates 3 --curves --exclude-negative",
        ["demo"] = $"{Run(Demo)} {Traits(Demo)} --nu 8 --methods none,fixed,penalized",
        ["awkward"] = $"{Run("fixtures/awkward")} --surrogates 2",
        ["consensus"] = $"run --targets consensus --perceivers {Reference}/perceivers.csv --nu 8 --methods none,penalized,smooth",
        ["simulate-1-rounding"] = "simulate --design 1 --perceiver-count 3 --rounding",
    };

    public static Dictionary<string, string> Others { get; } = new()
    {
        ["exact"] = $"{Run("fixtures/reference/exact")} --smooth none",
        ["sweep"] = $"{Run(Reference)} --nu 2:12:2.5 --grid 150 --knot-spacing 6 --lambda 0.1 --stiffness 2 --min-coverage 0.5 --seed 9 --surrogates 1",
        ["layout-long-repeated-surrogates"] = $"{Run("fixtures/layouts/long")} --grid 40 --surrogates 999",
        ["layout-wide"] = $"{Run("fixtures/layouts/wide")} {Names}",
        ["layout-no-time"] = $"{Run("fixtures/layouts/no-time")} {Names} --rate 0.5",
        ["layout-row-each"] = Run("fixtures/layouts/row-each", ".xlsx"),
        ["layout-one-file-each"] = $"{Run("fixtures/layouts/one-file-each", "")} {Names}",
        ["layout-carma"] = $"{Run("fixtures/layouts/carma", "")} {Names}",
        ["layout-key-presses"] = $"{Run("fixtures/layouts/key-presses", "")} {Names} --columns rating=1,time=2 --hold 2",
        ["simulate-1-targets"] = "simulate --design 1 --perceiver-count 3 --targets fixtures/layouts/long/targets.csv --warp rough --seed 5",
        ["simulate-2"] = "simulate --design 2 --perceiver-count 2",
        ["simulate-2-rounding-targets"] = "simulate --design 2 --perceiver-count 2 --rounding --targets fixtures/layouts/long/targets.csv --warp delay",
        ["simulate-3"] = "simulate --design 3 --perceiver-count 2",
        ["simulate-3-rounding"] = "simulate --design 3 --perceiver-count 2 --rounding --nu 8",
    };

    /// <summary>Each is given in turn to `report`, on a run that had none of them.</summary>
    public static (string Run, string[] TableFlags) Reports { get; } =
        ($"{Run(Reference)} --nu 8 --grid 100 --methods none,penalized", [$"{Traits(Reference)} --exclude-negative --curves", "--exclude-negative false"]);

    /// <summary>Many times as much work as a `status` is. The swinging curve is in the last stimulus, so it falls to the program that resumes.</summary>
    public static string Interrupted { get; } = $"{Run(Demo)} {Traits(Demo)} --nu 8 --methods none,penalized,unpenalized --surrogates 24 --threads 1";

    /// <summary>Whole commands that write no tables. OUT stands for a folder of the program's own.</summary>
    public static (string Command, int ExitCode)[] ExitCodes { get; } =
    [
        ("check --targets fixtures/awkward/targets.csv --perceivers fixtures/awkward/perceivers.csv", 0),
        ($"{Run("fixtures/absent")} --out OUT", 2),
        ($"{Run("fixtures/layouts/no-time")} --out OUT", 2),
        ($"{Run(Reference)} --nu -1 --out OUT", 2),
        ("status OUT", 2),
        ("report OUT", 2),
    ];

    /// <summary>A perceiver's ratings are so small that their job fails, and the run ends with code 3.</summary>
    public static string WithFailedJobs(string work)
    {
        var lines = File.ReadLines(Path.Combine(work, "fixtures/layouts/long/perceivers.csv"));
        File.WriteAllLines(Path.Combine(work, "tiny.csv"), lines.Select(line => line.StartsWith("p01,clip1,", StringComparison.Ordinal) ? $"{line}e-160" : line));
        return "run --targets fixtures/layouts/long/targets.csv --perceivers tiny.csv --nu 8 --methods none,penalized";
    }

    private static string Run(string folder, string extension = ".csv") => $"run --targets {folder}/targets{extension} --perceivers {folder}/perceivers{extension}";

    private static string Traits(string folder) => $"--covariates {folder}/covariates.csv --stimuli {folder}/stimuli.csv";
}
