using System.Security.Cryptography;
using System.Text;

namespace Empalign.Input.Tests.Formats;

public sealed class TextFileTests : ReadingTest
{
    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("iso-8859-1", false)]
    public void Encodings_are_recognised(string name, bool withMark)
    {
        var encoding = Encoding.GetEncoding(name);
        var reading = ReadBytes([.. withMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Perceivers.Replace("p1", "Zoë"))]);

        Assert.Equal(Expected.Replace("p1", "Zoë"), Spell(reading));
    }

    [Theory]
    [InlineData(1251, "windows-1251", "грусть")]
    [InlineData(932, "shift_jis", "表ソ")]
    [InlineData(936, "cp936", "悲伤")]
    public void Another_code_page_is_warned_of_and_then_named_for_the_file_that_needs_it(int codePage, string flag, string name)
    {
        var bytes = CodePagesEncodingProvider.Instance.GetEncoding(codePage).GetBytes(Perceivers.Replace("sad", name));
        var targets = Targets.Replace("sad", name);

        AssertWarns(ReadBytes(bytes, targets: targets).Warnings, "row 2", "--encoding");
        Assert.Equal(Expected.Replace("sad", name), Spell(ReadBytes(bytes, new() { Encoding = flag }, targets)));
    }

    [Fact]
    public void A_name_is_one_name_however_its_accent_is_stored()
    {
        byte[] bytes = [.. "perceiver,stimulus,time,rating\nZoë,joy,0,1\nZoe\u0308,joy,1,2\n"u8, .. Encoding.Latin1.GetBytes("Zoë,joy,2,3\n")];

        Assert.Equal("joy 0=4 0.5=5 | Zoë 0=1 1=2 2=3", Spell(ReadBytes(bytes)));
    }

    [Theory]
    [InlineData("", ",", ".", "\r\n")]
    [InlineData("", ",", ".", "\r")]
    [InlineData("", ", ", ".", "\r\r\n")]
    [InlineData("", ";", ".", "\n")]
    [InlineData("", ";", ",", "\n")]
    [InlineData("", "\t", ",", "\n")]
    [InlineData("", "|", ".", "\n")]
    [InlineData("", "  ", ".", " \n")]
    [InlineData("sep=;\n", ";", ",", "\n")]
    [InlineData("\"sep=,\"\r\n", ",", ".", "\n")]
    [InlineData("Ratings, wave 1, room 2\nby A, B, C\n", ";", ",", "\n")]
    [InlineData("Ratings; wave 1; 12\" screen\n", ",", ".", "\n")]
    public void Separators_decimal_marks_and_line_ends_are_recognised(string top, string separator, string? mark, string lineEnd) =>
        Assert.Equal(Expected, Spell(Read(top + Perceivers.Replace(",", separator).Replace(".", mark).Replace("\n", lineEnd))));

    [Theory]
    [InlineData(",")]
    [InlineData(";")]
    [InlineData("\t")]
    public void Numbers_between_the_spaces_of_a_name_do_not_make_spaces_the_separator(string separator)
    {
        const string Name = "take 1234567890123 of 9";
        Assert.Equal(Expected.Replace("sad", Name),
            Spell(Read(Perceivers.Replace(",", separator).Replace("sad", Name), targets: Targets.Replace("sad", Name))));
    }

    [Theory]
    [InlineData(";", "saw 1, 22222222, 33333333, x")]
    [InlineData(",", "11111111;22222222;33333333;44444444")]
    [InlineData(",", "\"a|19201920|10801080|b\"")]
    public void A_list_of_numbers_in_an_extra_column_does_not_choose_the_separator(string separator, string note) => Assert.Equal(
        Expected,
        Spell(Read(Perceivers.Replace(",", separator).Replace("\n", $"{separator}{note}\n").Replace($"rating{separator}{note}", $"rating{separator}notes"))));

    [Fact]
    public void Quoted_cells_may_hold_decimal_commas_and_padding() =>
        Assert.Equal(Expected, Spell(Read(Perceivers.Replace("-3.25", "\" -3,25\"").Replace("p2", " \"p2 \""))));

    [Fact]
    public void One_column_with_decimal_commas_is_told_the_flag()
    {
        var options = new InputOptions { Names = BothNames, RateHz = 1 };

        AssertMentions(Refusal(() => Read("p1_joy\n5,5\n6\n", options)), "--decimal comma");
        Assert.Equal("joy 0=4 0.5=5 | p1 0=5.5 1=6", Spell(Read("p1_joy\n5,5\n6\n", options with { DecimalMark = "comma" })));
    }

    [Theory]
    [InlineData("p1,sad,0.5", "\"p1,sad,0.5")]
    [InlineData("p1,sad,0.5,-3.25\np1", "\"p1,sad,0.5,-3.25\n\"p1")]
    public void An_open_quote_cannot_swallow_rows(string intact, string damaged) =>
        AssertMentions(Refusal(() => Read(Perceivers.Replace(intact, damaged))), "row 3", "quote");

    [Theory]
    [InlineData("", "holds no ratings")]
    [InlineData("perceiver,stimulus,time,rating\n", "holds no ratings")]
    [InlineData("\0\0\0\u0001\u0002\u0003\u0004\u0005\u0006\u0007\u0001\u0002\u0003\u0004", "neither text nor")]
    public void A_file_without_ratings_is_refused(string text, string cause) => AssertMentions(Refusal(() => Read(text)), "perceivers.csv", cause);

    [Theory]
    [InlineData(InputLimits.NameLength + 1, "1000 characters")]
    [InlineData(InputLimits.CellBytes + 1, "64 KB")]
    [InlineData(InputLimits.RowBytes + (1 << 20), "64 MB")]
    public void An_oversized_cell_is_refused_with_its_limit(int length, string limit) =>
        AssertMentions(Refusal(() => Read(Perceivers + new string('x', length) + ",sad,0,1\n")), "row 7", limit);

    [Fact]
    public void Each_file_is_recorded_with_the_hash_of_its_bytes()
    {
        var files = Read(Perceivers + Lines(5000, i => $"p3,joy,{i},1")).Files;

        Assert.Equal(["targets", "perceivers"], files.Select(file => file.Role));
        Assert.All(files, file => Assert.Equal(Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(file.Path))), file.Sha256));
    }
}
