using System.IO.Compression;

namespace Empalign.Input.Tests.Formats;

public sealed class WorkbookTests : ReadingTest
{
    private static readonly (string, object[][]) Notes = ("Notes", [["Collected in room 2"], ["Version", 3.0]]);

    private string Book => Folder["book.xlsx"];

    [Theory]
    [InlineData("mm:ss.0")]
    [InlineData("[h]:mm:ss.000")]
    public void Time_cells_are_seconds_and_not_fractions_of_a_day(string format)
    {
        var rows = Xlsx.Cells(Perceivers);
        Array.ForEach(rows[1..], row => row[2] = new Xlsx.Styled((double)row[2] / 86400, format));

        Assert.Equal(Expected, Spell(ReadPath(Xlsx.Write(Book, ("Data", rows)))));
    }

    [Fact]
    public void A_rating_that_Excel_turned_into_a_date_is_refused() => AssertMentions(
        Refusal(() => ReadPath(Xlsx.Write(Book, ("Data", [.. Xlsx.Cells(Perceivers), ["p2", "joy", 1.0, new Xlsx.Styled(46143, "d-mmm")]])))),
            "row 7, column 4", "2026-05-01");

    [Fact]
    public void Stored_numbers_are_never_ambiguous_error_cells_are_missing_and_shown_zeros_are_kept()
    {
        var id = new Xlsx.Styled(7, "000");
        Xlsx.Write(Book, ("Data", [["perceiver", "stimulus", "time", "rating"], [id, "joy", 0.0, 1.234], [id, "joy", 1.0, "2,5"], [id, "joy", 2.0, "#N/A"],
            [id, "joy", 3.0, "#DIV/0!"]]));
        var reading = ReadPath(Book, new() { DecimalMark = "comma" });

        Assert.Equal("joy 0=4 0.5=5 | 007 0=1.234 1=2.5", Spell(reading));
        AssertWarns(reading.Warnings, "row 4, column 4", "1 more place", "Excel error");
    }

    [Fact]
    public void An_error_in_an_xls_file_is_warned_of_whether_typed_or_computed_and_an_empty_cell_is_not()
    {
        var reading = ReadPath(TestData.Fixture("faults/xls-errors/p.xls"), targets: StudyReader.Consensus);

        Assert.Equal("joy | p1 0=1.5 4=2.5", Spell(reading));
        AssertMentions(Assert.Single(reading.Warnings), "row 3, column 4", "1 more place", "Excel error");
    }

    [Fact]
    public void The_only_table_is_found_among_notes_and_empty_sheets() =>
        Assert.Equal(Expected, Spell(ReadPath(Xlsx.Write(Book, Notes, ("Empty", []), ("Data", Xlsx.Cells("Title\n\n" + Perceivers))))));

    [Fact]
    public void Two_tables_need_sheet_which_leaves_a_text_file_alone()
    {
        Xlsx.Write(Book, ("Pilot", Xlsx.Cells(Perceivers.Replace("p1", "x"))), ("Main study", Xlsx.Cells(Perceivers)));

        AssertMentions(Refusal(() => ReadPath(Book)), "'Pilot' and 'Main study'", "--sheet");
        Assert.Equal(Expected, Spell(ReadPath(Book, new() { Sheet = "main study" })));
    }

    [Fact]
    public void A_sheet_that_no_workbook_has_is_refused() =>
        AssertMentions(Refusal(() => ReadPath(Xlsx.Write(Book, ("Data", Xlsx.Cells(Perceivers))), new() { Sheet = "Wave2" })), "--sheet Wave2", "'Data'");

    [Theory]
    [InlineData("Targets", "Perceivers", null)]
    [InlineData("A", "B", "targets=A,perceivers=B")]
    public void One_workbook_may_hold_both_tables(string targets, string perceivers, string? sheet)
    {
        Xlsx.Write(Book, (perceivers, Xlsx.Cells(Perceivers)), (targets, Xlsx.Cells(Targets)));

        Assert.Equal(Expected, Spell(StudyReader.Read(Book, Book, new() { Sheet = sheet })));
    }

    [Fact]
    public void A_workbook_that_unpacks_past_the_limit_is_refused_before_it_is_unpacked()
    {
        using (var archive = ZipFile.Open(Xlsx.Write(Book, Notes), ZipArchiveMode.Update))
        {
            archive.CreateEntryFromFile(Folder.Write("strings", "<sst/>"), "xl/sharedStrings.xml");
        }

        // The last entry of the central directory declares its unpacked size 24 bytes in.
        var bytes = File.ReadAllBytes(Book);
        BitConverter.GetBytes(InputLimits.WorkbookBytes + 1).CopyTo(bytes, bytes.AsSpan().LastIndexOf("PK\u0001\u0002"u8) + 24);

        AssertMentions(Refusal(() => ReadBytes(bytes)), "512 MB");
    }

    [Fact]
    public void A_tiny_sheet_that_spans_billions_of_cells_is_refused() => AssertMentions(
        Refusal(() => ReadPath(Xlsx.WriteXml(Book,
            ("Data", "<row r='1'><c r='A1'><v>1</v></c></row><row r='1048576'><c r='XFD1048576'><v>1</v></c></row>")))), "200,000,000 cells");
}
