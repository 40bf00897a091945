namespace Empalign.ReleaseComparison;

/// <summary>A released command, without its --out. Every release from <paramref name="Since"/> on is given it.</summary>
internal sealed record Command(string Name, Version Since, string Text)
{
    public int ExitCode { get; init; }

    /// <summary>Whether the current program also opens, reports on and repeats each release's finished run.</summary>
    public bool IsReopened { get; init; }
}

/// <summary>A signal that comes once a table of run.db has a row.</summary>
internal sealed record Interruption(string Signal, int ExitCode, string Table, string ResumingFlags = "");

/// <summary>The spread of released commands.</summary>
internal static class Commands
{
    private const string Names = "--names {perceiver}_{stimulus}";
    private const string Reference = "fixtures/reference/study";
    private const string Demo = "demo/synthetic-study";
    private const string Sessions = $"run --targets {Reference}/targets.csv --perceivers sessions.csv";
    private const string SessionTraits = $"--covariates people.csv --stimuli {Reference}/stimuli.csv";

    private static readonly Version First = Release.First;
    private static readonly Version Second = Release.Second;

    /// <summary>The longest come first, so that both cores end together.</summary>
    public static Command[] WithTables { get; } =
    [
        new("reference", First, $"{Run(Reference)} {Traits(Reference)} --nu 8 --grid 80 --surrogates 3 --curves --exclude-negative") { IsReopened = true },
        new("demo", First, $"{Run(Demo)} {Traits(Demo)} --nu 8 --methods none,fixed,penalized") { IsReopened = true },
        new("awkward", First, $"{Run("fixtures/awkward")} --surrogates 2") { IsReopened = true },
        new("consensus", First, $"run --targets consensus --perceivers {Reference}/perceivers.csv --nu 8 --methods none,penalized,smooth") { IsReopened = true },
        new("simulate-1-rounding", First, "simulate --design 1 --perceiver-count 3 --rounding") { IsReopened = true },
        new("sessions-timing-model", Second, $"{Sessions} {SessionTraits} --timing --nu 6,8 --grid 80 --surrogates 2 --curves --model diagnosis*session+age+group")
        {
            IsReopened = true,
        },
        new("simulate-4", Second, "simulate --design 4 --perceiver-count 2") { IsReopened = true },
        new("timing-consensus", Second, $"run --targets consensus --perceivers {Reference}/perceivers.csv --methods none,bayes --nu 8 --skip 4 --bin 4 --smooth spline-r"),
        new("exact", First, $"{Run("fixtures/reference/exact")} --smooth none"),
        new("sweep", First, $"{Run(Reference)} --nu 2:12:2.5 --grid 150 --knot-spacing 6 --lambda 0.1 --stiffness 2 --min-coverage 0.5 --seed 9 --surrogates 1"),
        new("layout-long-repeated-surrogates", First, $"{Run("fixtures/layouts/long")} --grid 40 --surrogates 999"),
        new("layout-long-all-surrogates", Second, $"{Run("fixtures/layouts/long")} --grid 40 --surrogates all --timing --nu 8 --span shared"),
        new("layout-wide", First, $"{Run("fixtures/layouts/wide")} {Names}"),
        new("layout-no-time", First, $"{Run("fixtures/layouts/no-time")} {Names} --rate 0.5"),
        new("layout-row-each", First, Run("fixtures/layouts/row-each", ".xlsx")),
        new("layout-one-file-each", First, $"{Run("fixtures/layouts/one-file-each", "")} {Names}"),
        new("layout-carma", First, $"{Run("fixtures/layouts/carma", "")} {Names}"),
        new("layout-key-presses", First, $"{Run("fixtures/layouts/key-presses", "")} {Names} --columns rating=1,time=2 --hold 2"),
        new("simulate-1-targets", First, "simulate --design 1 --perceiver-count 3 --targets fixtures/layouts/long/targets.csv --warp rough --seed 5"),
        new("simulate-2", First, "simulate --design 2 --perceiver-count 2"),
        new("simulate-2-rounding-targets", First, "simulate --design 2 --perceiver-count 2 --rounding --targets fixtures/layouts/long/targets.csv --warp delay"),
        new("simulate-3", First, "simulate --design 3 --perceiver-count 2"),
        new("simulate-3-rounding", First, "simulate --design 3 --perceiver-count 2 --rounding --nu 8"),
        new("failed-jobs", First, "run --targets fixtures/layouts/long/targets.csv --perceivers tiny.csv --nu 8 --methods none,penalized") { ExitCode = 3 },
    ];

    /// <summary>Each set of flags is given in turn to `report`, on a run that had none of them.</summary>
    public static (Command Run, string[] TableFlags)[] Reports { get; } =
    [
        (
            new("report", First, $"{Run(Reference)} --nu 8 --grid 100 --methods none,penalized"),
            [$"{Traits(Reference)} --exclude-negative --curves", "--exclude-negative false"]),
        (
            new("report-models", Second, $"{Sessions} --nu 8 --grid 100 --methods none,penalized,bayes"),
            [$"{SessionTraits} --model (diagnosis+group)*session --bin 6", $"{SessionTraits} --model diagnosis*site+session", "--model none"]),
    ];

    /// <summary>Runs with some seconds of work, which the release that each names begins and the current program ends.</summary>
    public static (Command Run, Interruption[] Interruptions)[] Interrupted { get; } =
    [
        // The swinging curve is in the last stimulus, so it falls to the program that resumes. With the release's spline, that gives its very tables.
        (
            new("interrupted", First, $"{Run(Demo)} {Traits(Demo)} --nu 8 --methods none,penalized,unpenalized --surrogates 6 --threads 1"),
            [new("INT", 130, "results"), new("KILL", 137, "results", "--smooth spline-r")]),

        // One stops before any pooling, and the other after the first, whose stored findings the current program must then use.
        (
            new("interrupted-timing", Second, $"{Sessions} {SessionTraits} --methods penalized,bayes --nu 6,8 --surrogates 2 --model diagnosis*session --threads 1"),
            [new("KILL", 137, "results"), new("INT", 130, "stage_inputs")]),
    ];

    /// <summary>Whole commands that write no tables. OUT stands for a folder of the program's own.</summary>
    public static (Version Since, string Text, int ExitCode)[] WithoutTables { get; } =
    [
        (First, "check --targets fixtures/awkward/targets.csv --perceivers fixtures/awkward/perceivers.csv", 0),
        (First, $"{Run("fixtures/absent")} --out OUT", 2),
        (First, $"{Run("fixtures/layouts/no-time")} --out OUT", 2),
        (First, $"{Run(Reference)} --nu -1 --out OUT", 2),
        (First, "status OUT", 2),
        (First, "report OUT", 2),
        (Second, $"{Sessions} {SessionTraits} --model absent --out OUT", 2),
    ];

    private static string Run(string folder, string extension = ".csv") => $"run --targets {folder}/targets{extension} --perceivers {folder}/perceivers{extension}";

    private static string Traits(string folder) => $"--covariates {folder}/covariates.csv --stimuli {folder}/stimuli.csv";
}
