namespace Empalign.Input.Tests.Proposals;

/// <summary>Each name may come from the headers, or from the name of a sheet, a file or a folder.</summary>
public sealed class SourceTests : WaveTest
{
    [Theory]
    [InlineData("perceiver=folders,stimulus=files", "ann bob cy dee | harbour storm")]
    [InlineData("perceiver=files,stimulus=folders", "harbour storm | ann bob cy dee")]
    [InlineData("perceiver=folders,session=files", "ann bob cy dee | in | harbour storm")]
    public void Files_and_folders_take_the_role_that_they_are_given(string columns, string counts)
    {
        WriteEach(clips: 2, (person, clip) => $"{People[person]}/{Clips[clip]}");

        Assert.Equal(counts, Counts(Consensus("in", new() { Columns = columns })));
    }

    [Theory]
    [InlineData("perceiver=sheets,stimulus=headers", null, "ann_1 bob_1 | dawn storm")]
    [InlineData("stimulus=sheets,perceiver=headers", null, "dawn storm | ann_1 bob_1")]
    [InlineData("perceiver=sheets,stimulus=headers", "{perceiver}_{session}", "ann bob | dawn storm | 1")]
    public void Sheets_and_headers_take_the_role_that_they_are_given(string columns, string? names, string counts)
    {
        Xlsx.Write(Folder["book.xlsx"], ("ann_1", Sheet(0)), ("bob_1", Sheet(1)));

        Assert.Equal(counts, Counts(Consensus("book.xlsx", new() { Columns = columns, Names = names })));

        static object[][] Sheet(int person) => Xlsx.Cells("time,storm,dawn\n" + Lines(Length, i => $"{i},{Rating(person, 1, i)},{Rating(person, 2, i)}"));
    }

    [Fact]
    public void A_column_of_that_very_name_wins()
    {
        Folder.Write("in/all.csv", "files,time,rating\nann,0,1\nbob,0,2");

        Assert.StartsWith("ann bob |", Counts(Consensus("in", new() { Columns = "perceiver=files" })), StringComparison.Ordinal);
    }

    [Fact]
    public void A_file_that_is_one_row_under_its_times_is_offered_the_headers()
    {
        foreach (var (person, name) in People.Index())
        {
            var times = Enumerable.Range(0, Length).ToList();
            Folder.Write($"in/{name}.csv", $"{string.Join(',', times.Select(i => 2 * i))}\n{string.Join(',', times.Select(i => Rating(person, 0, i)))}");
        }

        var reading = AfterFirstHint("in");

        Assert.Equal("ann bob cy dee | in", Counts(reading));
        Assert.Equal([0, 2, 4], reading.Study.Stimuli[0].Responses[0].Ratings.TimesSeconds[..3]);
    }

    [Fact]
    public void A_sheet_of_ages_among_the_ratings_is_left_out_and_listed()
    {
        var sheets = People.Select((name, person) => (name, Xlsx.Cells(Curve(person, 0))));
        Xlsx.Write(Folder["book.xlsx"], [("Ages", Xlsx.Cells("who,age,iq\nann,20,99\nbob,30,101")), .. sheets]);
        var reading = AfterFirstHint("book.xlsx");

        Assert.StartsWith("ann bob cy dee |", Counts(reading), StringComparison.Ordinal);
        Assert.EndsWith("sheet 'Ages'", Assert.Single(reading.Unused).Place, StringComparison.Ordinal);
        AssertWarns(reading.Warnings, "'Ages'", "left out");
    }

    [Fact]
    public void Someone_whose_partner_did_not_rate_has_no_target()
    {
        var rows = Lines(3 * Length, i => $"{People[i / Length]},{People[(i / Length) ^ 1]},{i % Length},{Rating(i / Length, 0, i % Length)}");
        var study = StudyReader.Read("partner", Folder.Write("p.csv", "perceiver,with,time,rating\n" + rows), new() { Columns = "partner=with" }).Study;

        Assert.Equal([("ann with bob", Length), ("bob with ann", Length), ("dee with cy", 0)], study.Stimuli.Select(each => (each.Name, each.Target.Count)));
        Assert.Equal(study.Stimuli[0].Responses[0].Ratings.Values, study.Stimuli[1].Target.Values);
    }
}
