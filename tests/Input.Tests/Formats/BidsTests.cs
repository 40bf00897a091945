using Empalign.Input.Flags;
using Empalign.Input.Formats;

namespace Empalign.Input.Tests.Formats;

public sealed class BidsTests : ReadingTest
{
    private const string Trials = "trial\tresponse\tresponse_time\n1\t3\t1.2\n2\t4\t0.8\n";
    private const string TimedRatings = "time\trating\n0\t7\n1\t8\n";
    private const string OneTarget = "stimulus,time,rating\nsad,0,1\nsad,1,2\n";
    private const string AnySuffix = "sub-{perceiver}_task-{stimulus}_*";

    [Theory]
    [InlineData("Fear", "sub-1_task-sad_recording-Fear_stim")]
    [InlineData("fear", "sub-1_task-sad_recording-Fear_stim")]
    [InlineData("recording-Joy_stim", "sub-1_task-sad_recording-Joy_stim")]
    [InlineData("perceivers=dial", "sub-1_task-sad_acq-mouse_recording-dial_physio")]
    [InlineData("physio", "sub-1_task-sad_acq-mouse_recording-dial_physio")]
    [InlineData("acq-mouse", "sub-1_task-sad_acq-mouse_recording-dial_physio")]
    [InlineData("stim", "sub-1_task-sad_stim")]
    [InlineData("beh", "sub-1_task-sad_beh")]
    [InlineData("events", "sub-1_task-sad_events")]
    public void The_flag_chooses_a_kind_by_an_entity_a_label_or_the_suffix(string kind, string expected)
    {
        Record("sub-1_task-sad_recording-Fear_stim", "sub-1_task-sad_recording-Joy_stim", "sub-1_task-sad_stim");
        Record("sub-1_task-sad_acq-mouse_recording-dial_physio");
        Table("sub-1_task-sad_beh", Trials);
        Table("sub-1_task-sad_events", Trials);
        var findings = new Findings();

        Assert.Equal([expected], Stems(Find(new() { Recording = kind }, findings)));
        Assert.Empty(findings.Warnings);
    }

    [Fact]
    public void A_label_does_not_choose_a_task_of_that_name()
    {
        Record("sub-1_task-Fear_recording-Joy_stim", "sub-1_task-Fear_recording-Fear_stim");

        Assert.Equal(["sub-1_task-Fear_recording-Fear_stim"], Stems(Find(new() { Recording = "Fear" })));
    }

    [Theory]
    [InlineData("ds")]
    [InlineData("ds/sub-*")]
    [InlineData("ds/**/*_stim.tsv.gz")]
    public void Two_scales_are_a_stop_that_offers_each(string source)
    {
        Record("sub-1_task-sad_acq-a_recording-Fear_stim", "sub-2_task-sad_recording-Joy_stim", "sub-3_task-sad_acq-b_recording-Fear_stim");
        var stop = Assert.Single(Assert.Throws<InputException>(() => ReadPath(Folder[source])).Findings);

        Assert.Equal(["--recording Fear", "--recording Joy"], Arguments(stop.Remedies));
        Assert.EndsWith("| 1 0=1 1=2 | 3 0=1 1=2", Spell(ReadPath(Folder[source], stop.Remedies[0].ApplyTo(new()))), StringComparison.Ordinal);
    }

    [Fact]
    public void Scales_that_were_saved_as_acquisitions_are_a_choice_and_no_repeat()
    {
        Record("sub-1_task-sad_acq-valence_stim", "sub-1_task-sad_acq-arousal_stim", "sub-2_task-sad_acq-valence_stim", "sub-2_task-sad_acq-arousal_stim");
        var remedies = Hint(() => ReadPath(Folder["ds"], targets: OneTarget)).Remedies;

        Assert.Equal(["--recording acq-arousal", "--recording acq-valence"], Arguments(remedies));
        Assert.EndsWith("| 1 0=1 1=2 | 2 0=1 1=2", Spell(ReadPath(Folder["ds"], remedies[0].ApplyTo(new()), OneTarget)), StringComparison.Ordinal);
    }

    [Fact]
    public void A_slip_beside_two_scales_is_replaced_by_each()
    {
        Record("sub-1_task-sad_recording-Fear_stim", "sub-2_task-sad_recording-Joy_stim");
        var options = new InputOptions { Recording = "Faer" };
        var remedies = Hint(() => ReadPath(Folder["ds"], options, OneTarget)).Remedies;

        Assert.Equal(["Fear", "Joy"], remedies.Select(remedy => remedy.ApplyTo(options).Recording));
    }

    [Fact]
    public void A_value_that_leaves_two_scales_is_narrowed()
    {
        Record("sub-1_task-sad_recording-dial_physio", "sub-1_task-sad_recording-pulse_physio", "sub-1_task-sad_recording-dial_stim");
        var options = new InputOptions { Recording = "physio" };
        var remedies = Hint(() => ReadPath(Folder["ds"], options)).Remedies;

        Assert.Equal(["perceivers=recording-dial_physio", "perceivers=pulse"], remedies.Select(remedy => remedy.Flags[0].Value));
        Assert.Empty(ReadPath(Folder["ds"], remedies[0].ApplyTo(options), OneTarget).Warnings);
    }

    [Theory]
    [InlineData("sub-1_task-sad_acq-mouse_stim", "sub-2_task-sad_acq-dial_stim", null)]
    [InlineData("sub-1_task-sad_recording-Sadness_stim", "sub-1_task-joy_recording-Joy_stim", null)]
    [InlineData("sub-1_task-film_recording-sad_stim", "sub-1_task-film_recording-joy_stim", "sub-{perceiver}_task-film_recording-{stimulus}_stim")]
    [InlineData("sub-1_task-sad_recording-ann_stim", "sub-1_task-sad_recording-bob_stim", "sub-1_task-{stimulus}_recording-{perceiver}_stim")]
    public void Kinds_that_give_each_stimulus_one_scale_are_read_together(string first, string second, string? names)
    {
        Record(first, second);
        var findings = new Findings();

        Assert.Equal(2, Find(new() { Names = names }, findings).Paths.Count);
        Assert.Empty(findings.Warnings);
    }

    [Fact]
    public void Recordings_that_were_not_read_get_one_warning_with_their_flags()
    {
        Record("sub-1_task-sad_stim", "sub-1_task-sad_recording-dial_physio", "sub-2_task-sad_stim", "sub-2_task-sad_recording-dial_physio");
        Record("sub-2_task-sad_recording-breath_physio");
        Table("sub-1_task-sad_beh", Trials);
        var warning = Assert.Single(ReadPath(Folder["ds"], targets: OneTarget).Findings);

        AssertMentions(warning.Cause, "'stim'", "'recording-breath_physio' and 'recording-dial_physio'");
        Assert.Equal(["--recording dial", "--recording breath"], Arguments(warning.Remedies));
        Assert.Equal(["--recording dial", "--recording breath", "--recording beh"], Arguments(Find(new()).OtherKinds));
    }

    [Theory]
    [InlineData("Faer")]
    [InlineData("perceivers=Faer")]
    public void A_kind_that_fits_nothing_is_refused_with_those_that_exist(string kind)
    {
        Record("sub-1_task-sad_recording-Fear_stim");
        var options = new InputOptions { Recording = kind };
        var stop = Assert.Single(Assert.Throws<InputException>(() => ReadPath(Folder["ds"], options)).Findings);

        AssertMentions(stop.Cause, "'Faer'", "'recording-Fear_stim'");
        Assert.Empty(ReadPath(Folder["ds"], stop.Remedies[0].ApplyTo(options), OneTarget).Warnings);
        AssertMentions(Refusal(() => Read(Perceivers, options)), "'Faer'", "BIDS");
    }

    [Theory]
    [InlineData("ds", null)]
    [InlineData("ds", "dial")]
    [InlineData("ds/task-sad_stim.tsv.gz", null)]
    [InlineData("ds/task-sad_stim.tsv.gz", "physio")]
    public void A_recording_at_the_root_is_the_target_and_no_perceiver(string targets, string? kind)
    {
        Record("task-sad_stim", "sub-1_task-sad_recording-dial_physio", "sub-2_task-sad_recording-dial_physio");
        Table("sub-1_task-sad_beh", Trials);
        var reading = StudyReader.Read(Folder[targets], Folder["ds"], new() { Recording = kind });

        Assert.Equal("sad 0=1 1=2 | 1 0=1 1=2 | 2 0=1 1=2", Spell(reading));
        Assert.Empty(reading.Warnings);
    }

    [Fact]
    public void A_task_with_no_recording_at_the_root_keeps_its_perceivers()
    {
        Record("task-sad_stim", "sub-1_task-sad_stim", "sub-1_task-joy_stim");
        var (targets, perceivers) = (Find(new(), role: FileRole.Targets), Find(new()));

        Assert.Equal(["task-sad_stim"], Stems(targets.Without(perceivers)));
        Assert.Equal(["sub-1_task-joy_stim", "sub-1_task-sad_stim"], Stems(perceivers.Without(targets)));
    }

    [Fact]
    public void A_recording_whose_name_starts_with_a_person_is_a_perceivers()
    {
        Record("p2_task-sad_stim", "sub-1_task-sad_stim");

        Assert.Equal(2, Find(new()).Paths.Count);
    }

    [Fact]
    public void The_recording_of_a_lone_subject_is_offered_as_the_target()
    {
        Record("task-sad_stim", "sub-self_task-sad_physio");
        var findings = new Findings();
        Find(new(), findings, FileRole.Targets);

        Assert.Equal(["--recording physio"], Arguments(Assert.Single(findings.Warnings).Remedies));
        Assert.Equal(["sub-self_task-sad_physio"], Stems(Find(new() { Recording = "physio" }, role: FileRole.Targets)));
    }

    [Theory]
    [InlineData(Trials, null, null)]
    [InlineData(Trials, AnySuffix, null)]
    [InlineData(Trials, null, 1.0)]
    [InlineData("onset\tduration\tresponse\n0\t2\t3\n9\t2\t4\n", null, null)]
    [InlineData(TimedRatings, "sub-{perceiver}_task-{stimulus}_stim", null)]
    public void A_table_that_is_not_the_ratings_leaves_the_recordings_to_be_read(string table, string? names, double? rateHz)
    {
        Record("sub-1_task-sad_stim");
        Table("sub-1_task-sad_beh", table);
        var findings = new Findings();

        Assert.Equal(["sub-1_task-sad_stim"], Stems(Find(new() { Names = names, RateHz = rateHz }, findings)));
        Assert.Empty(findings.Warnings);
    }

    [Theory]
    [InlineData(TimedRatings, AnySuffix, null, null)]
    [InlineData(TimedRatings, "sub-{perceiver}_task-{stimulus}_beh", null, null)]
    [InlineData("perceiver\tstimulus\ttime\trating\n1\tsad\t0\t7\n1\tsad\t1\t8\n", null, null, null)]
    [InlineData("clock\trating\n0\t7\n1\t8\n", AnySuffix, "time=clock", null)]
    [InlineData("rating\n7\n8\n", AnySuffix, null, 1.0)]
    [InlineData("times\tratings\n[0, 1]\t[7, 8]\n", AnySuffix, null, null)]
    public void A_table_of_ratings_beside_recordings_is_read(string table, string? names, string? columns, double? rateHz)
    {
        Record("sub-1_task-sad_stim");
        Table("sub-1_task-sad_beh", table);
        var reading = ReadPath(Folder["ds"], new() { Names = names, Columns = columns, RateHz = rateHz }, OneTarget);

        Assert.Equal("sad 0=1 1=2 | 1 0=7 1=8", Spell(reading));
        AssertWarns(reading.Warnings, "of the kind 'stim' were not read");
    }

    [Fact]
    public void A_table_with_another_name_is_read_unless_the_flag_asks_for_recordings()
    {
        Record("sub-1_task-sad_stim");
        Folder.Write("ds/all.csv", Perceivers);

        Assert.Contains("all", Stems(Find(new())));
        Assert.Equal(["--recording stim"], Arguments(Find(new()).OtherKinds));
        Assert.Equal(["sub-1_task-sad_stim"], Stems(Find(new() { Recording = "stim" })));
    }

    [Fact]
    public void Whatever_a_data_set_holds_is_read_or_listed_as_unused()
    {
        Record("sub-1_task-sad_physio", "task-sad_stim");
        Table("sub-1_task-sad_events", Trials);
        Array.ForEach(["derivatives/a.tsv", "sub-1/anat/sub-1_T1w.nii.gz", ".git/config", ".DS_Store"], name => Folder.Write($"ds/{name}", ""));
        var findings = new Findings();
        Find(new(), findings);

        string[] expected =
        [
            "file participants.tsv: it is BIDS metadata",
            "file stim.json: it is BIDS metadata",
            "file sub-1_T1w.nii.gz: it is of another kind than the ratings' files",
            "file sub-1_task-sad_events.tsv: it is BIDS metadata",
            "recording task-sad_stim.tsv.gz: it is no subject's",
            "folder derivatives: it is a subfolder beside the ratings",
        ];
        Assert.Equal(expected, findings.Unused.Select(unused => $"{unused.Kind} {Path.GetFileName(unused.Place)}: {unused.Reason}"));
        Assert.Empty(findings.Warnings);
    }

    private static IEnumerable<string> Stems(FileSet files) => files.Paths.Select(path => Path.GetFileName(path).Split('.')[0]);

    private static IEnumerable<string> Arguments(IEnumerable<Remedy> remedies) => remedies.Select(remedy => remedy.Arguments);

    private static string PathOf(string stem) => stem.StartsWith("sub-", StringComparison.Ordinal) ? $"ds/{stem.Split('_')[0]}/beh/{stem}" : $"ds/{stem}";

    private FileSet Find(InputOptions options, Findings? findings = null, string role = FileRole.Perceivers) =>
        FileSet.Find(Folder["ds"], role, new ReadingRules(options), findings ?? new());

    private void Table(string stem, string text) => Folder.Write($"{PathOf(stem)}.tsv", text);

    private void Record(params string[] stems)
    {
        Folder.Write("ds/participants.tsv", "participant_id\nsub-1\n");
        foreach (var stem in stems)
        {
            Folder.Write($"ds/{stem.Split('_')[^1]}.json", """{"SamplingFrequency": 1, "StartTime": 0, "Columns": ["rating"]}""");
            File.WriteAllBytes(Folder.Write($"{PathOf(stem)}.tsv.gz", ""), Packed.Of("1\n2\n"));
        }
    }
}
