namespace Empalign.Input.Tests.Audit;

/// <summary>A wrong reading is warned of, even where flags asked for it, and its first hint gives the right one.</summary>
public sealed class ReadingAuditTests : WaveTest
{
    private const string Right = "ann bob cy dee | dawn harbour storm";

    [Fact]
    public void A_right_reading_is_not_warned_of()
    {
        WriteEach(clips: 3, (person, clip) => $"{People[person]}_{Clips[clip]}");

        Assert.Empty(Consensus("in", new() { Names = BothNames }).Warnings);
    }

    [Theory]
    [InlineData("{stimulus}_{perceiver}", "more alike than those of one stimulus")]
    [InlineData("{perceiver}", "recur in the perceivers' names")]
    [InlineData("{perceiver}_{session}", "not between sessions")]
    public void Names_in_the_wrong_roles_are_found_by_the_ratings(string names, string warning)
    {
        WriteEach(clips: 3, (person, clip) => $"{People[person]}_{Clips[clip]}");

        AssertWarns(Consensus("in", new() { Names = names }).Warnings, warning);
        Assert.Equal(Right, Counts(AfterFirstHint("in", new() { Names = names })));
    }

    [Fact]
    public void Stimuli_that_are_rated_alike_are_offered_as_sessions()
    {
        foreach (var (person, clip, session) in Enumerable.Range(0, 16).Select(i => (i / 4, i / 2 % 2, i % 2 == 0 ? "drug" : "placebo")))
        {
            Folder.Write($"in/{People[person]}-{Clips[clip]}_{session}.csv", Curve(person + session.Length, clip));
        }

        Assert.Equal("ann bob cy dee | harbour storm | drug placebo", Counts(AfterFirstHint("in", new() { Names = "{perceiver}-{stimulus}" })));
    }

    [Fact]
    public void An_unused_column_whose_groups_disagree_is_offered_as_the_stimulus()
    {
        var rows = Lines(12 * Length, i => $"p{i / Length},{Clips[i / Length % 2]},{i % Length},{Rating(i / Length / 4, i / Length % 2, i % Length)}");
        Folder.Write("p.csv", "perceiver,Szene,time,rating\n" + rows);

        Assert.EndsWith("| harbour storm", Counts(AfterFirstHint("p.csv")), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("Target", 0)]
    [InlineData("uhr", 100)]
    public void A_wide_tables_target_or_clock_is_offered_to_be_left_out(string header, int step)
    {
        var rows = Lines(Length, i => $"{i},{Rating(0, 0, i)},{Rating(1, 0, i)},{(step > 0 ? step * i : Rating(2, 0, i))}");
        Folder.Write("p.csv", $"time,ann,bob,{header}\n{rows}");

        Assert.Equal("ann bob | p", Counts(AfterFirstHint("p.csv", new() { Columns = "perceiver=headers" })));
        Assert.Equal("ann bob | p", Counts(AfterFirstHint("p.csv")));
    }

    [Fact]
    public void One_of_several_like_columns_or_sheets_is_not_read_in_silence()
    {
        Folder.Write("ann.csv", "perceiver,time,storm,dawn\n" + Lines(Length, i => $"ann,{i},{Rating(0, 1, i)},{Rating(0, 2, i)}"));
        Xlsx.Write(Folder["book.xlsx"], ("A", Xlsx.Cells(Perceivers)), ("B", Xlsx.Cells(Perceivers)));

        AssertWarns(Consensus("ann.csv", new() { Columns = "rating=storm" }).Warnings, "not from column 4 ('dawn')");
        AssertWarns(Consensus("book.xlsx", new() { Sheet = "A" }).Warnings, "sheet 'B'", "was not read");
    }

    [Fact]
    public void Files_of_two_scales_are_warned_of()
    {
        Folder.Write("in/ann.csv", Curve(0, 0).Replace("rating", "valence", StringComparison.Ordinal));
        Folder.Write("in/bob.csv", Curve(1, 0).Replace("rating", "arousal", StringComparison.Ordinal));

        AssertWarns(Consensus("in").Warnings, "'arousal'", "'valence'", "one scale");
    }

    [Fact]
    public void A_try_that_was_cut_short_and_then_held_is_warned_of()
    {
        var text = "perceiver,take,time,rating\n" + Lines(110, i => $"p1,{(i < 50 ? 1 : 2)},{(i < 50 ? i : i - 50)},{i % 7}");

        AssertWarns(Read(text, new() { Keep = "first", HoldSeconds = 0.5 }, "time,sad\n0,1\n20,2\n40,1\n60,2").Warnings, "ends early", "--hold-limit");
    }
}
