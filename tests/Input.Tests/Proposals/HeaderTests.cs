namespace Empalign.Input.Tests.Proposals;

public sealed class HeaderTests : ReadingTest
{
    private static readonly string[] Rows = Perceivers.TrimEnd().Split('\n')[1..];

    [Theory]
    [InlineData(" PERCEIVER , Stimulus ,TIME,  Rating")]
    [InlineData("participant,video,seconds,value")]
    [InlineData("Subject ID,clip_name,Time (s),Rating (1-9)")]
    [InlineData("subjectID,VideoFile,time_sec,slider")]
    [InlineData("id,target,t,valence")]
    [InlineData("Study 2, wave 1\n\nperceiver,stimulus,time,rating")]
    [InlineData("# Exported: 2026-01-01\nParticipant,12\nTime,10:15\nperceiver,stimulus,time,rating")]
    [InlineData("Details,,Values,\nperceiver,stimulus,time,rating\n,,s,points")]
    public void Headers_are_found_in_any_spelling_and_under_any_title(string header)
    {
        var reading = Read($"{header}\n{string.Join('\n', Rows)}");

        Assert.Equal(Expected, Spell(reading));
        Assert.Empty(reading.Warnings);
    }

    [Theory]
    [InlineData("rating,time,stimulus,perceiver", "{3},{2},{1},{0}")]
    [InlineData("\"\",perceiver,stimulus,time,rating", "\"{4}\",{0},{1},{2},{3}")]
    [InlineData("perceiver,stimulus,time,rating", "\"{4}\",{0},{1},{2},{3}")]
    [InlineData("perceiver,stimulus,time,rating", "{0},{1},{2},{3},")]
    [InlineData("id,perceiver,age,stimulus,timestamp,time,rating,rating_rt,response", "{4},{0},31,{1},17000{4},{2},{3},0.4,left")]
    [InlineData("perceiver,stimulus,time,rating", "{0},{1},{2},{3}\n,,,\n  \nNA,NA,NA,NA\nperceiver,stimulus,time,rating")]
    public void Order_row_names_extra_columns_blank_rows_and_repeated_headers_change_nothing(string header, string row) =>
        Assert.Equal(Expected, Spell(Read(header + "\n" + string.Join('\n', Rows.Select((line, i) => string.Format(null, row, [.. line.Split(','), i + 1]))))));

    [Theory]
    [InlineData("perceiver,stimulus,time,valence,arousal", "--columns rating=valence")]
    [InlineData("perceiver,stimulus,time,rating,value", "--columns rating=rating")]
    [InlineData("perceiver,stimulus,time,rating,rating", "--columns rating=4")]
    [InlineData("perceiver,stimulus,time,rating1,rating2", "--columns rating=rating1")]
    [InlineData("perceiver,stimulus,time,warmth,energy", "--columns rating=warmth")]
    [InlineData("perceiver,stimulus,time,seconds,rating", "--columns time=time")]
    [InlineData("perceiver,stimulus,frame,rating,age", "--rate")]
    [InlineData("participant,subject,time,rating,age", "--columns perceiver=participant")]
    [InlineData("site,stimulus,time,rating,age", "--columns perceiver=site")]
    [InlineData("perceiver,site,time,rating,age", "--columns stimulus=site")]
    public void A_role_with_no_column_or_two_is_refused_with_the_flag(string header, string flag) =>
        AssertMentions(Refusal(() => Read($"{header}\n{string.Join('\n', Rows.Select(row => row + ",8"))}")), "perceivers.csv", flag);

    [Theory]
    [InlineData("who,what,when,how", "perceiver=Who,stimulus=what,time=when,rating=how")]
    [InlineData("who,what,when,how", "perceiver=1,stimulus=2,time=3,rating=4")]
    [InlineData("", "perceiver=1,stimulus=2,time=3,rating=4")]
    [InlineData("perceiver,stimulus,rating,time", "perceivers.time=3,perceivers.rating=4")]
    [InlineData("perceiver,stimulus,time,\"Mood (low, high)\"", "rating=Mood (low, high)")]
    public void Columns_applies_only_to_the_file_that_it_fits(string header, string? columns) =>
        Assert.Equal(Expected, Spell(Read($"{header}\n{string.Join('\n', Rows)}", new() { Columns = columns })));

    [Theory]
    [InlineData("rating=valense", "no file has such a column")]
    [InlineData("rating=9", "no file has that position")]
    [InlineData("rating=0", "count from 1")]
    [InlineData("colour=red", "ROLE=COLUMN")]
    [InlineData("time=rating,rating=rating", "two roles")]
    public void Columns_that_fits_no_file_is_refused(string? columns, string cause) =>
        AssertMentions(Refusal(() => Read(Perceivers, new() { Columns = columns })), cause);

    [Fact]
    public void The_only_column_of_numbers_is_the_rating_and_the_user_is_told()
    {
        var reading = Read(Perceivers.Replace("rating", "warmth"));

        Assert.Equal(Expected, Spell(reading));
        AssertWarns(reading.Warnings, "--columns rating=warmth");
    }

    [Fact]
    public void A_damaged_first_row_is_reported_and_not_taken_for_a_title()
    {
        AssertMentions(Refusal(() => Read(Perceivers.Replace("p1,sad,0,2", "p1,sad,start,2"))), "row 2, column 3");
        AssertMentions(Refusal(() => Read("p1,sad,start,2\np1,sad,2,3\n", new() { Columns = "perceiver=1,stimulus=2,time=3,rating=4" })), "row 1, column 3");
    }

    [Fact]
    public void A_header_below_rows_of_data_does_not_hide_them() =>
        AssertMentions(Refusal(() => Read("a1,sad,0,1\n" + Perceivers)), "no header");

    [Theory]
    [InlineData("MS,joy,0,5,31")]
    [InlineData("p1,story,0,5,31")]
    public void A_first_row_whose_names_are_header_words_is_still_data(string row) =>
        Assert.EndsWith(" 0=5", Spell(Read($"who,what,when,how,age\n{row}", new() { Columns = "perceiver=1,stimulus=2,time=3,rating=4" })));

    [Fact]
    public void Unquoted_decimal_commas_are_not_mistaken_for_row_names() =>
        AssertMentions(Refusal(() => Read("perceiver,stimulus,time,rating\np1,sad,0,2,5\np1,sad,1,3,5\n")), "row 2, column 5", "more cells");
}
