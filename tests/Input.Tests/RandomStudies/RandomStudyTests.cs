using System.Globalization;
using Xunit.Abstractions;

namespace Empalign.Input.Tests.RandomStudies;

/// <summary>
/// Random studies under random readings, read by taking the first hint each time. EMPALIGN_STUDIES sets how many, and EMPALIGN_FIRST_SEED
/// where they begin. With EMPALIGN_KEEP_STUDIES set, the files stay in the folder that a failure names.
/// </summary>
public sealed class RandomStudyTests(ITestOutputHelper output)
{
    private const double LeastShareReadRightly = 0.85;
    private const int MostStoriesShown = 10;

    /// <summary>Rare layouts whose first hints end in other numbers if a rule of the audit is missing.</summary>
    private static readonly int[] PinnedSeeds = [5109, 6055, 6200, 6306, 6405, 6810, 6968, 7210, 7613, 7637, 7855];

    private static readonly TempFolder Folder = new();
    private static readonly Lazy<List<RandomTrial>> Trials = new(RunTrials);

    private static bool KeepsFiles => Environment.GetEnvironmentVariable("EMPALIGN_KEEP_STUDIES") is not null;

    [Fact]
    public void No_study_crashes_the_reader() => AssertAtMost(0, Ending.Crash);

    [Fact]
    public void The_first_hints_never_end_in_other_numbers_and_no_warning() => AssertAtMost(0, Ending.OtherNumbersInSilence);

    [Fact]
    public void The_first_hints_never_end_in_other_numbers_and_a_warning_that_does_not_mend_them() => AssertAtMost(0, Ending.OtherNumbersWithWarning);

    [Fact]
    public void The_first_hints_lead_most_studies_to_the_right_numbers() =>
        AssertAtMost((int)((1 - LeastShareReadRightly) * Trials.Value.Count), [.. Enum.GetValues<Ending>().Except([Ending.RightNumbers])]);

    private static List<RandomTrial> RunTrials()
    {
        using var cleanUp = KeepsFiles ? null : Folder;
        var seeds = Enumerable.Range(Setting("EMPALIGN_FIRST_SEED") ?? 0, Setting("EMPALIGN_STUDIES") ?? 48);
        return [.. seeds.Union(PinnedSeeds).Select(seed => RandomTrial.Run(seed, Folder))];
    }

    private static int? Setting(string name) => Environment.GetEnvironmentVariable(name) is { } text ? int.Parse(text, CultureInfo.InvariantCulture) : null;

    private void AssertAtMost(int most, params Ending[] endings)
    {
        var tally = string.Join(", ", Trials.Value.CountBy(trial => trial.Ending).OrderBy(pair => pair.Key).Select(pair => $"{pair.Value} {pair.Key}"));
        var stories = Trials.Value.Where(trial => endings.Contains(trial.Ending)).Select(trial => $"{trial.Ending}, {trial.Story}").ToList();
        var place = KeepsFiles ? $" The files are in {Folder.Root}." : "";
        output.WriteLine(tally);

        Assert.True(stories.Count <= most, $"{tally}.{place}\n{string.Join('\n', stories.Take(MostStoriesShown))}");
    }
}
