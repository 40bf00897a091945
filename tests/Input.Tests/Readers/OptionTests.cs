using System.Globalization;

namespace Empalign.Input.Tests.Readers;

public sealed class OptionTests : ReadingTest
{
    [Fact]
    public void Every_option_survives_being_stored_as_flags_under_any_culture()
    {
        var options = new InputOptions();
        var properties = typeof(InputOptions).GetProperties();
        foreach (var (index, property) in properties.Index())
        {
            object value = property.PropertyType == typeof(string) ? property.Name : property.PropertyType == typeof(double?) ? index + 0.5 : new[] { "-9",
                "x" };
            property.SetValue(options, value);
        }

        var restored = WithDecimalComma(() => InputOptions.FromFlags(options.ToFlags()));

        Assert.All(properties, property => Assert.Equal(property.GetValue(options), property.GetValue(restored)));
        Assert.EndsWith(".5", WithDecimalComma(options.ToFlags)["hold-limit"], StringComparison.Ordinal);
    }

    [Fact]
    public void Neither_numbers_nor_messages_depend_on_the_culture()
    {
        Assert.Equal(Expected, WithDecimalComma(() => Spell(Read(Perceivers, new() { TimeUnit = "1.0" }))));
        AssertMentions(WithDecimalComma(() => Refusal(() => Read(Perceivers + "p1,sad,60,1", new() { HoldSeconds = 1e-6 }))), "50,000,000");
    }

    [Theory]
    [InlineData("rate", "0", "positive")]
    [InlineData("hold", "NaN", "positive")]
    [InlineData("hold-limit", "30", "--hold, which was not given")]
    [InlineData("keep", "best", "first, last or longest")]
    [InlineData("time-unit", "-2", "number of seconds")]
    [InlineData("time-from", "last", "be first")]
    [InlineData("target-names", "{perceiver}", "hold {stimulus}")]
    [InlineData("target-names", "{stimulus}_self", "fits none")]
    public void A_value_that_cannot_be_obeyed_is_refused(string flag, string value, string cause) =>
        AssertMentions(Refusal(() => Read(Perceivers, Remedy.Use(flag, value).ApplyTo(new()))), $"--{flag}", cause);

    [Theory]
    [InlineData("rate", "2")]
    [InlineData("keep", "last")]
    [InlineData("decimal", "comma")]
    [InlineData("names", BothNames)]
    [InlineData("sheet", "targets=Self")]
    [InlineData("sheet", "Self")]
    [InlineData("sheet", "covariates=People")]
    [InlineData("columns", "group=mood")]
    [InlineData("columns", "covariates.perceiver=who")]
    public void A_flag_that_no_file_has_a_use_for_is_named_once(string flag, string value)
    {
        var options = Remedy.Use(flag, value).ApplyTo(new());
        var reading = Read(Perceivers, options);

        AssertMentions(Assert.Single(reading.Findings.Concat(new SharedFlags(options, reading.Uses).Unused())).ToString(), $"--{flag}", "not used");
    }

    [Fact]
    public void A_decimal_mark_that_only_the_covariates_need_is_not_called_unused()
    {
        var options = new InputOptions { DecimalMark = "comma" };
        var ratings = Read(Perceivers, options);
        var flags = new SharedFlags(options, ratings.Uses);
        flags.Note(CovariateReader.Read(Folder.Write("traits.csv", "perceiver;score\np1;1,234\np2;2"), ratings.Study, options).Source.Use);

        Assert.Empty(flags.Unused());
    }

    [Theory]
    [InlineData("columns", "time=when")]
    [InlineData("sheet", "targets=Self")]
    public void A_flag_for_ratings_is_named_by_a_command_that_reads_none(string flag, string value)
    {
        var flags = new SharedFlags(Remedy.Use(flag, value).ApplyTo(new()), []);
        flags.Note(new("covariates", IsWorkbook: true, UsedDecimalFlag: false));

        AssertMentions(Assert.Single(flags.Unused()).ToString(), $"--{flag}", "not used");
    }

    [Fact]
    public void Target_names_reach_headers_cells_and_folders()
    {
        Folder.Write("t/sad/self.csv", "time,rating\n0,1\n0.5,2.5\n1.1,3");
        Folder.Write("t/joy/self.csv", "time,rating\n0,4\n0.5,5");
        var suffixed = new InputOptions { TargetNames = "{stimulus}_self" };

        Assert.Equal(Expected, Spell(Read(Perceivers, suffixed, "time,sad_self,joy_self\n0,1,4\n0.5,2.5,5\n1.1,3,")));
        Assert.Equal(Expected, Spell(Read(Perceivers, suffixed, Targets.Replace("sad", "sad_self").Replace("joy", "joy_self"))));
        Assert.Equal(Expected, Spell(StudyReader.Read(Folder["t"], Folder["perceivers.csv"], new() { TargetNames = "{stimulus}/self" })));
        AssertMentions(Refusal(() => Read(Perceivers, suffixed, StudyReader.Consensus)), "no targets to name");
    }

    [Fact]
    public void Time_counts_from_the_first_row_even_if_its_rating_is_missing() => Assert.Equal(
        "sad | p1 2=5 4.1=6",
        Spell(Read("perceiver,stimulus,time,rating\np1,sad,70.1,NA\np1,sad,72.1,5\np1,sad,74.2,6", new() { TimeFrom = "first" }, StudyReader.Consensus)));

    private static T WithDecimalComma<T>(Func<T> read)
    {
        var (before, culture) = (CultureInfo.CurrentCulture, (CultureInfo)CultureInfo.InvariantCulture.Clone());
        (culture.NumberFormat.NumberDecimalSeparator, culture.NumberFormat.NumberGroupSeparator) = (",", ".");
        CultureInfo.CurrentCulture = culture;
        try
        {
            return read();
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }
}
