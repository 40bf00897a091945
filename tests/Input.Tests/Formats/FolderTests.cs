using Empalign.Input.Flags;
using Empalign.Input.Formats;

namespace Empalign.Input.Tests.Formats;

public sealed class FolderTests : ReadingTest
{
    private const string Sad = "time,rating\n0,2\n0.5,-3.25\n1.1,4\n";
    private const string Joy = "time,rating\n0,6\n0.5,7\n";

    [Theory]
    [InlineData("p1_sad.csv", "p2_joy.TSV", "in", BothNames)]
    [InlineData("p1/sad.csv", "p2/joy.csv", "in", "{perceiver}/{stimulus}")]
    [InlineData("sad/p1.csv", "joy/p2.csv", "in/", "{stimulus}\\{perceiver}")]
    [InlineData("sad/p1.csv", "joy/p2.csv", "in", null)]
    [InlineData("p1/p1_sad.csv", "p2/p2_joy.csv", "in/*", "{perceiver}/{perceiver}_{stimulus}")]
    [InlineData("a/b/p1_sad.log", "p2_joy.log", "in/**/p?_*.log", BothNames)]
    [InlineData("sub-p1_sad_2026_01.csv", "sub-p2_joy_2026_02.csv", "in/*.csv", "sub-{perceiver}_{stimulus}_*.csv")]
    [InlineData("p1sad.csv", "p2joy.csv", "in", "{perceiver}{stimulus}")]
    public void Names_reads_files_and_folders_and_litter_is_passed_over(string sad, string joy, string source, string? names)
    {
        Folder.Write($"in/{sad}", Sad);
        Folder.Write($"in/{joy}", Joy);
        Array.ForEach([".DS_Store", "~$p1_sad.xlsx", "._p1_sad.csv", "Thumbs.db", "__MACOSX/p1_sad.csv"], litter => Folder.Write($"in/{litter}", "\0\0"));
        var reading = ReadPath(Folder[source], new() { Names = names });

        Assert.Equal(Expected, Spell(reading));
        Assert.Empty(reading.Warnings);
    }

    [Theory]
    [InlineData("p_01_very_sad", "very_sad", "p_01")]
    [InlineData("ann_lee_sad", "sad", "ann_lee")]
    [InlineData("p7_no_such_clip", "no_such_clip", "p7")]
    public void A_separator_inside_a_name_is_settled_by_the_targets_or_a_numbered_id(string file, string stimulus, string perceiver)
    {
        Folder.Write($"in/{file}.csv", Joy);
        var read = ReadPath(Folder["in"], new() { Names = BothNames }, "time,sad,very_sad\n0,1,2").Study.Stimuli.Single();

        Assert.Equal((stimulus, perceiver), (read.Name, read.Responses.Single().Key.Perceiver));
    }

    [Theory]
    [InlineData("ann_lee_calm.csv", "several ways")]
    [InlineData("p2-joy.csv", "does not give a perceiver")]
    [InlineData("p1_sad.tsv", "and so does")]
    public void A_file_that_cannot_be_given_one_curve_of_its_own_is_refused(string file, string cause)
    {
        Folder.Write("in/p1_sad.csv", Sad);
        Folder.Write($"in/{file}", Joy);

        AssertMentions(Refusal(() => ReadPath(Folder["in"], new() { Names = BothNames })), file, cause);
    }

    [Fact]
    public void An_empty_file_keeps_its_perceiver_and_whatever_is_left_out_is_named()
    {
        Folder.Write("in/p2_joy.csv", Joy);
        Folder.Write("in/p3_joy.csv", "");
        Folder.Write("in/p4_joy.csv", "time,rating\n");
        Folder.Write("in/README.txt", "Wave 1");
        Folder.Write("in/joy.mp4", "");
        Folder.Write("in/excluded/p5_joy.csv", Joy);
        var reading = ReadPath(Folder["in"], new() { Names = BothNames });

        Assert.Equal("joy 0=4 0.5=5 | p2 0=6 0.5=7 | p3 | p4", Spell(reading));
        Assert.All(["p3_joy.csv", "README.txt", "joy.mp4", "excluded"], name => AssertWarns(reading.Warnings, name));
        Assert.All(["joy.mp4", "excluded"], name => Assert.Contains(reading.Unused, unused => Path.GetFileName(unused.Place) == name));
    }

    [Theory]
    [InlineData("stimulus=folders", 2)]
    [InlineData("perceivers.stimulus=folders", 2)]
    [InlineData("targets.stimulus=folders", 1)]
    public void Subfolders_are_read_when_they_give_names(string columns, int count)
    {
        Folder.Write("in/p1.csv", Joy);
        Folder.Write("in/joy/p2.csv", Joy);

        Assert.Equal(count, FileSet.Find(Folder["in"], FileRole.Perceivers, new ReadingRules(new() { Columns = columns }), new()).Paths.Count);
    }

    [Theory]
    [InlineData("p1.csv", "time,sad,joy\n0,2,3", "{perceiver}")]
    [InlineData("p1.csv", "time,sad,joy\n0,2,3", null)]
    [InlineData("p1.csv", "video,time,rating\nsad,0,2\njoy,0,3", null)]
    [InlineData("wave_1.csv", "time,p1_sad,p1_joy\n0,2,3", BothNames)]
    [InlineData("wave_1.csv", "perceiver,video,time,rating\np1,sad,0,2\np1,joy,0,3", BothNames)]
    public void A_file_in_a_folder_may_hold_several_curves(string file, string text, string? names)
    {
        Folder.Write($"in/{file}", text);

        Assert.Equal("joy 0=4 0.5=5 | p1 0=3\nsad 0=1 0.5=2.5 1.1=3 | p1 0=2", Spell(ReadPath(Folder["in"], new() { Names = names })));
    }

    [Theory]
    [InlineData("target_sad.csv", "target_joy.csv", "target_*.csv", "p1_sad.csv", "p2_joy.csv", BothNames)]
    [InlineData("sad/self.csv", "joy/self.csv", "*/self.csv", "sad/p1.csv", "joy/p2.csv", "{stimulus}/{perceiver}")]
    public void Targets_may_lie_among_the_perceivers_files(string sadTarget, string joyTarget, string glob, string sad, string joy, string? names)
    {
        Folder.Write($"in/{sadTarget}", "time,rating\n0,1\n0.5,2.5\n1.1,3");
        Folder.Write($"in/{joyTarget}", "time,rating\n0,4\n0.5,5");
        Folder.Write($"in/{sad}", Sad);
        Folder.Write($"in/{joy}", Joy);

        Assert.Equal(Expected, Spell(StudyReader.Read(Folder[$"in/{glob}"], Folder["in"], new() { Names = names })));
    }

    [Theory]
    [InlineData("absent.csv", "no such file")]
    [InlineData("absent/*.csv", "no file matches")]
    [InlineData("a\0b", "no such file")]
    public void A_path_that_leads_nowhere_is_refused(string path, string cause) => AssertMentions(Refusal(() => ReadPath(Folder[path])), cause);

    [Theory]
    [InlineData("슬픔", "\u1109\u1173\u11af\u1111\u1173\u11b7")]
    [InlineData("기쁜 날", "\u1100\u1175\u1108\u1173\u11ab \u1102\u1161\u11af")]
    [InlineData("がっかりパパ", "\u304b\u3099\u3063\u304b\u308a\u30cf\u309a\u30cf\u309a")]
    [InlineData("Việt_buồn_Nguyễn", "Vie\u0323\u0302t_buo\u0302\u0300n_Nguye\u0302\u0303n")]
    [InlineData("sợ hãi", "so\u031b\u0323 ha\u0303i")]
    [InlineData("ώρα", "\u03c9\u0301\u03c1\u03b1")]
    public void A_decomposed_file_or_folder_name_is_its_composed_form(string composed, string decomposed)
    {
        var targets = $"time,{composed},other\n0,1,2";
        Folder.Write($"files/p1_{decomposed}.csv", Joy);
        Folder.Write($"folders/{decomposed}/p1.csv", Joy);

        Assert.Equal($"{composed} 0=1 | p1 0=6 0.5=7", Spell(ReadPath(Folder[$"files/*{composed}.csv"], new() { Names = BothNames }, targets)));
        Assert.Equal($"{composed} 0=1 | p1 0=6 0.5=7", Spell(ReadPath(Folder["folders"], targets: targets)));
    }

    [Theory]
    [InlineData("lab_notes.txt", "p3 came late\np4 restarted at 10:15")]
    [InlineData("session notes 2.csv", "who,what\np3,late\np4,2")]
    [InlineData("wave_1.txt", "Ratings were collected in room 2.\nThe time limit was 3 min, and the dial stuck once.")]
    public void Notes_among_the_ratings_become_neither_stimulus_nor_perceiver(string file, string text)
    {
        Folder.Write("in/p2_joy.csv", Joy);
        Folder.Write($"in/{file}", text);
        var reading = ReadPath(Folder["in"], new() { Names = BothNames }, StudyReader.Consensus);

        Assert.Equal("joy | p2 0=6 0.5=7", Spell(reading));
        AssertWarns(reading.Warnings, file, "as a note");
        Assert.Equal("p2_joy 0=6 0.5=7", Spell(StudyReader.ReadTargets(Folder["in"], new())));
    }

    [Fact]
    public void A_path_in_another_case_resolves_to_the_disks_spelling() =>
        Assert.Equal(DiskPath.Resolve(Folder.Write("Data/targets.csv", Joy)), DiskPath.Resolve(Folder["data/Targets.CSV"]));

    [SkippableFact]
    public void A_targets_file_among_the_perceivers_is_known_by_another_path()
    {
        Folder.Write("in/self.csv", Joy);
        Folder.Write("in/p1.csv", Sad);
        var ignoresCase = Directory.Exists(Folder["IN"]);
        Skip.If(!ignoresCase && OperatingSystem.IsWindows(), "Needs a disk that ignores case, or the right to make links.");
        if (!ignoresCase)
        {
            Directory.CreateSymbolicLink(Folder["IN"], Folder["in"]);
        }

        Assert.Equal("p1", StudyReader.Read(Folder["IN/self.csv"], Folder["in"], new()).Study.Stimuli.Single().Responses.Single().Key.Perceiver);
    }
}
