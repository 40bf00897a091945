using System.Globalization;
using Empalign.Input.Cells;

namespace Empalign.Input.Tests.Cells;

public sealed class NumberTests : ReadingTest
{
    [Fact]
    public void The_fast_parser_gives_the_bits_of_the_runtimes()
    {
        var random = new Random(1);
        for (var i = 0; i < 50_000; i++)
        {
            var text = ((random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-8, 12))).ToString($"{"FGE"[i % 3]}{random.Next(1, 20)}",
                CultureInfo.InvariantCulture);

            Assert.True(Numeral.TryParse(text, out var numeral), text);
            Assert.Equal(double.Parse(text, CultureInfo.InvariantCulture), numeral.Value);
        }
    }

    [Theory]
    [InlineData("+1e2|.5|\u22123|\uff15|-0", null, "100 0.5 -3 5 0")]
    [InlineData("1,234|0,5", null, "1.234 0.5")]
    [InlineData("1,234|7", "comma", "1.234 7")]
    [InlineData("1,234|7.5", "point", "1234 7.5")]
    [InlineData("1.234|7,5", "comma", "1234 7.5")]
    [InlineData("1.234|7", null, "1.234 7")]
    [InlineData("1,234.5|1 234|1.234,5|1,234,567", null, "1234.5 1234 1234.5 1234567")]
    [InlineData("NA|nan|.||n/a|NULL|#N/A|3", null, "3")]
    public void Numbers_with_one_reading_are_read(string cells, string? mark, string values) =>
        Assert.Equal(values, string.Join(' ', ReadRatings(cells, new() { DecimalMark = mark })));

    [Theory]
    [InlineData("1,234|7", null, "--decimal comma")]
    [InlineData("7.5|1,234", null, "--decimal point")]
    [InlineData("1.234|7,5", null, "'1.234' is ambiguous")]
    [InlineData("1.234|7.5", "comma", "one decimal mark")]
    [InlineData("1|about 5", null, "--missing \"about 5\"")]
    [InlineData("1|Inf", null, "'Inf' is not a number")]
    [InlineData("1|-Infinity", null, "is not a number")]
    [InlineData("1|1e999", null, "limit")]
    [InlineData("1|1.2.3", null, "is not a number")]
    [InlineData("1|0x10", null, "is not a number")]
    [InlineData("1|5 5", null, "is not a number")]
    public void Numbers_with_two_readings_or_none_are_refused(string cells, string? mark, string cause) =>
        AssertMentions(Refusal(() => ReadRatings(cells, new() { DecimalMark = mark })), "column 4 ('rating')", cause);

    [Fact]
    public void Decimal_comma_leaves_a_comma_separated_file_its_points() =>
        Assert.StartsWith("joy 0=4.125 |",
            Spell(Read("perceiver;stimulus;time;rating\np;joy;0;1,234", new() { DecimalMark = "comma" }, "stimulus,time,rating\njoy,0,4.125")));

    [Fact]
    public void Missing_codes_match_by_value_or_text_and_spare_a_real_time() => Assert.Equal("joy | p 999=3",
        Spell(Read("perceiver,stimulus,time,rating\np,joy,0,-99.0\np,joy,1,999\np,joy,2,Skip\np,joy,-99,4\np,joy,999,3",
            new() { Missing = ["-99,999", "skip"] }, "consensus")));

    [Theory]
    [InlineData("time", "0:00|00:00.5|0:01.1", null)]
    [InlineData("Time (mm:ss)", "0:00:00|0:00:00,500|00:00:01,1", null)]
    [InlineData("time", "0s|500 ms|1.1 sec", null)]
    [InlineData("Time(ms)", "0|500|1100", null)]
    [InlineData("timeMs", "0|500|1100", null)]
    [InlineData("milliseconds", "0|500|1100", "ms")]
    [InlineData("time", "0|500|1100", "ms")]
    [InlineData("time", "0|0.5|1.1000000000000003", null)]
    public void Every_spelling_of_a_time_gives_the_same_bits(string header, string times, string? unit)
    {
        var time = times.Split('|');
        var text = $"perceiver;stimulus;{header};rating\np1;sad;{time[0]};2\np1;sad;{time[1]};-3.25\np1;sad;{time[2]};4\n";
        var targets = header == "milliseconds" ? "stimulus,time\u00a0(s),rating\nsad,0,1\nsad,0.5,2.5\nsad,1.1,3" : Targets;

        Assert.Equal(Expected.Split('\n')[1], Spell(Read(text, new() { TimeUnit = unit }, targets)));
    }

    [Fact]
    public void Rate_hold_and_milliseconds_give_the_times_that_were_typed()
    {
        var typed = Spell(Read("time,p1\n" + Lines(3000, i => $"{i / 10}.{i % 10},1"), targets: "consensus"));

        Assert.Equal(typed, Spell(Read("time,p1\n" + Lines(3000, i => $"{i * 100},1"), new() { TimeUnit = "ms" }, "consensus")));
        Assert.Equal(typed, Spell(Read("time,p1\n" + Lines(3000, i => $"{i / 600}:{i % 600 / 10:00}.{i % 10},1"), targets: "consensus")));
        Assert.Equal(typed, Spell(Read("p1\n" + Lines(3000, i => $"1"), new() { RateHz = 10 }, "consensus")));
        Assert.Equal(typed, Spell(Read("time,p1\n0,1\n299.9,1", new() { HoldSeconds = 0.1 }, "consensus")));
    }

    [Theory]
    [InlineData("2026-02-03 10:15:00")]
    [InlineData("1:75")]
    [InlineData("0:00:01:15")]
    public void A_date_or_a_malformed_clock_time_is_refused(string time) =>
        AssertMentions(Refusal(() => Read(Perceivers + $"p1,sad,{time},1")), "row 7, column 3", "is not a time");

    [Fact]
    public void A_unit_that_contradicts_every_header_is_refused() => AssertMentions(
        Refusal(() => Read(Perceivers.Replace("time", "seconds"), new() { TimeUnit = "ms" }, "consensus")), "another unit than --time-unit");

    private double[] ReadRatings(string cells, InputOptions options) =>
        Read("perceiver\tstimulus\ttime\trating\n" + string.Concat(cells.Split('|').Select((cell, i) => $"p\tjoy\t{i}\t{cell}\n")),
            options).Study.Stimuli[0].Responses[0].Ratings.Values;
}
