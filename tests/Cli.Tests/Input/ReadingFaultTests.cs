namespace Empalign.Cli.Tests.Input;

/// <summary>Files shaped like real labs', each of which invites a wrong number or a dead end.</summary>
public sealed class ReadingFaultTests : IDisposable
{
    private const string Consensus = "consensus";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Rows_slightly_out_of_order_are_sorted_and_are_no_second_try()
    {
        var check = await Check("late-rows/t.csv", "late-rows/p.csv", "--hold", "0.5");
        var scores = await Correlations(check);

        Assert.DoesNotContain(check.Hints, hint => hint.Gives("--keep", ""));
        Assert.Equal(0.90, scores[0], tolerance: 0.005);
        Assert.Equal([scores[0], scores[0]], scores);
    }

    [Fact]
    public async Task The_first_hint_reads_numbered_rating_columns_as_perceivers()
    {
        var check = await Check(Consensus, "rating-numbered/p");
        var mended = (await check.Take(check.FirstHint)).Reads();

        Assert.Equal((4, 3, 12), mended.Counts);
        Assert.Equal(["dawn", "harbour", "storm"], mended.Stimuli);
    }

    [Fact]
    public async Task The_first_hint_reads_pre_and_post_in_file_names_as_sessions()
    {
        var check = await Check("pre-post-files/Targets stacked.xlsx", "pre-post-files/ratings");

        Assert.Equal([new("--names", "{perceiver}_{session}")], check.FirstHint?.Flags);
        Assert.Equal((5, 3, 27), (await check.Take(check.FirstHint)).Reads().Counts);
    }

    [Fact]
    public async Task Labelled_intervals_stop_whichever_hints_are_taken_first() => (await EndOfHints(Consensus, "end-as-rating/p")).Stops();

    [Fact]
    public async Task A_column_that_only_follows_the_time_is_no_rating() => (await Check(Consensus, "end-as-rating/p", "--columns", "time=start")).Stops();

    [Fact]
    public async Task Conversations_taken_as_one_stimulus_get_a_warning_that_offers_partners()
    {
        var check = (await Check(Consensus, "dyad-mirror/p")).Reads();
        var scores = await Correlations(await check.Take(check.Offer("--targets", "partner")));

        Assert.Equal(6, scores.Count);
        Assert.Equal(0.95, scores.Average(), tolerance: 0.03);
    }

    [Fact]
    public async Task Truncated_seconds_are_named_and_the_frames_are_offered_as_the_time()
    {
        var check = await Check("whole-seconds/t.csv", "whole-seconds/p.csv");
        var offer = check.Offer("--columns", "time=Frame");
        var mended = await check.Take(offer.IsTemplate ? offer.With("--rate", "10") : offer);

        Assert.DoesNotContain(check.Findings, finding => ((string)finding["cause"]).Contains("trial", StringComparison.Ordinal));
        Assert.Equal(0, Assert.Single(await Alignments(mended, "--methods", "fixed", "--nu", "8")).Number("mean_lag"), tolerance: 0.05);
    }

    [Theory]
    [InlineData("Fear", "01 02")]
    [InlineData("Joy", "03 04")]
    public async Task Recordings_of_two_scales_stop_and_each_is_offered(string scale, string perceivers)
    {
        var check = (await Check("bids/t.csv", "bids/two-scales")).Stops();
        var rows = await Alignments(await check.Take(check.Offer("--recording", scale)), "--methods", "none");

        Assert.Equal(perceivers.Split(' '), rows.Select(row => row["perceiver"]));
    }

    [Fact]
    public async Task Unused_recordings_are_named_with_the_flag_that_reads_them()
    {
        var check = await Check("bids/t.csv", "bids/luminance");
        var offer = check.Hints.FirstOrDefault(hint => hint.Gives("--recording", "dial") || hint.Gives("--recording", "physio"));
        var dials = await Check("bids/t.csv", "bids/luminance/sub-*/beh/*_physio.tsv.gz");

        Assert.Equal(await Correlations(dials), await Correlations(await check.Take(offer)));
    }

    [Fact]
    public async Task A_lone_file_names_its_perceiver_and_the_header_of_its_ratings_does_not()
    {
        const string File = "names-takes-header/p/sub-01_task-emp_events.tsv";
        var check = await Check("names-takes-header/t.csv", File, "--columns", "rating=participant_value", "--names", "{perceiver}");

        Assert.Equal("sub-01_task-emp_events", Assert.Single(await Alignments(check, "--methods", "none"))["perceiver"]);
    }

    [Fact]
    public async Task Sessions_with_different_clips_are_offered_and_can_be_modelled()
    {
        var check = (await Check("other-clips-after/t.csv", "other-clips-after/p.csv")).Reads();
        var rows = await Alignments(await check.Take(check.Offer("--columns", "session=session")), "--methods", "none", "--model", "session");

        Assert.Equal(["post", "pre"], rows.Select(row => row["session"]).Distinct().Order());
        Assert.Contains(CsvRow.ReadAll(_folder["1/model_coefficients.csv"]), row => row["term"].StartsWith("session", StringComparison.Ordinal));
    }

    [Fact]
    public async Task The_first_hint_reads_every_sheet_as_a_stimulus()
    {
        var check = await Check("sheet-per-video/Target ratings.xlsx", "sheet-per-video/EA study all data.xlsx");
        var end = (await check.FollowHints())[^1].Reads();

        Assert.True(check.FirstHint?.Gives("--columns", "stimulus=sheets"), check.ToString());
        Assert.Equal(["Breakup", "Funeral", "New job"], end.Stimuli);
        Assert.Equal((5, 3, 27), end.Counts);
    }

    [Theory]
    [InlineData("--rate 1")]
    [InlineData("--rate 1 --columns perceiver=headers")]
    public async Task Headers_that_are_numbers_can_name_the_perceivers(string flags)
    {
        var end = (await EndOfHints(Consensus, "numeric-headers/p.csv", flags.Split(' '))).Reads();

        Assert.Equal((4, 1, 4), end.Counts);
        Assert.Equal([40], end.Samples);
    }

    [Fact]
    public async Task A_log_of_bursts_is_offered_holding()
    {
        var check = await Check("burst-log/t.csv", "burst-log/p.csv");
        var scores = await Correlations(await check.Take(check.Offer("--hold").With("--hold", "0.5")));

        Assert.Equal([0.89, 0.85], scores.Select(r => Math.Round(r, 2)));
    }

    [Fact]
    public async Task Each_movie_of_a_survey_is_read_with_its_own_times_and_name()
    {
        var end = (await EndOfHints("qualtrics-vectors/t.csv", "qualtrics-vectors/p.csv")).Reads();

        Assert.Equal((3, 2, 6), end.Counts);
        Assert.Equal(["clip1", "clip2"], end.Stimuli);
        Assert.Equal([61, 81], end.Samples);
        Assert.All(await Correlations(end), r => Assert.InRange(r, 0.8, 1));
    }

    [Fact]
    public async Task Other_tables_beside_the_recordings_leave_a_data_set_BIDS()
    {
        var check = (await Check("bids/t.csv", "bids/with-beh")).Reads();

        Assert.Equal((4, 1, 4), check.Counts);
        Assert.Equal([120], check.Samples);
    }

    [Theory]
    [InlineData("bids/t.csv")]
    [InlineData(Consensus)]
    public async Task Every_run_of_a_BIDS_task_is_read(string targets)
    {
        var counts = (await EndOfHints(targets, "bids/runs")).Reads().Counts;

        Assert.Equal((4, 8), (counts.Perceivers, counts.Pairs));
    }

    [Theory]
    [InlineData("bids/shared-stim/task-film_stim.tsv.gz")]
    [InlineData("bids/shared-stim")]
    public async Task A_recording_at_the_root_can_be_the_target(string targets)
    {
        var end = (await EndOfHints(targets, "bids/shared-stim")).Reads();

        Assert.Equal((4, 1, 4), end.Counts);
        Assert.All(await Correlations(end), r => Assert.InRange(r, 0.8, 0.999));
    }

    [Fact]
    public async Task Traits_are_matched_to_the_perceivers_by_their_numbers_on_a_hint()
    {
        string[] flags = ["--names", "{perceiver}_{session}", "--covariates", Fault("pre-post-files/SPSS export.csv")];
        var check = await Check("pre-post-files/Targets stacked.xlsx", "pre-post-files/ratings", flags);
        var mended = (await check.Take(check.Offer("--match", "numbers"))).Reads();

        Assert.Equal(5, (int)mended.Json["covariates"].AsArray().Single(covariate => (string)covariate["name"] == "IRI_EC")["perceivers"]);
    }

    [Theory]
    [InlineData("Valence")]
    [InlineData("Arousal")]
    public async Task Two_scales_at_once_stop_and_each_is_offered(string scale)
    {
        var check = (await Check("two-axes/t.csv", "two-axes/p.csv", "--columns", "rating=Valence,rating=Arousal")).Stops();
        var alone = await Check("two-axes/t.csv", "two-axes/p.csv", "--columns", $"rating={scale}");

        Assert.Equal(await Correlations(alone), await Correlations(await check.Take(check.Offer("--columns", $"rating={scale}"))));
    }

    [Fact]
    public async Task A_log_with_no_column_of_ratings_is_offered_none_and_is_shown_the_long_layout()
    {
        var steps = await (await Check("presentation-log/t.csv", "presentation-log/p.log")).FollowHints();

        Assert.DoesNotContain(steps.SelectMany(step => step.Hints), hint => !hint.IsTemplate && hint.Gives("--columns", "rating="));
        Assert.Contains("perceiver,stimulus,time,rating", steps[^1].Stops().ToString(), StringComparison.Ordinal);
    }

    private static string Fault(string path) => TestData.Fixture($"faults/{path}");

    private static Task<HintedCheck> Check(string targets, string perceivers, params string[] flags)
    {
        string[] arguments = ["--targets", targets == Consensus ? targets : Fault(targets), "--perceivers", Fault(perceivers), .. flags];
        return HintedCheck.Run([.. arguments.Chunk(2).Select(pair => new HintedCheck.Flag(pair[0], pair[1]))]);
    }

    private static async Task<HintedCheck> EndOfHints(string targets, string perceivers, params string[] flags) =>
        (await (await Check(targets, perceivers, flags)).FollowHints())[^1];

    /// <summary>Runs the study under the check's flags. A test's runs go to the folders 1, 2 and so on.</summary>
    private async Task<List<CsvRow>> Alignments(HintedCheck check, params string[] flags)
    {
        var folder = _folder[$"{Directory.GetDirectories(_folder.Root).Length + 1}"];
        await InProcess.Expect(0, ["run", .. check.Reads().Arguments, .. flags, "--out", folder]);
        return CsvRow.ReadAll(Path.Combine(folder, "alignments.csv"));
    }

    private async Task<List<double>> Correlations(HintedCheck check) => (await Alignments(check, "--methods", "none")).ConvertAll(row => row.Number("r"));
}
