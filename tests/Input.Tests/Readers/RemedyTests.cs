using Empalign.Analysis.Studies;

namespace Empalign.Input.Tests.Readers;

/// <summary>A hint, when followed, gives the right reading.</summary>
public sealed class RemedyTests : ReadingTest
{
    private const string Target = "stimulus,time,rating\nsad,0,1\nsad,20,2\nsad,40,4\nsad,60,3\njoy,0,1\njoy,9,2\n";
    private const string Right = "sad 0=1 20=2 40=4 60=3 | p1 0=5 20=3 40=6 60=4";

    [Theory]
    [InlineData("p1,sad,0,5|p1,sad,20,3|p1,sad,40,6|p1,sad,60,4", 0)]
    [InlineData("5,0,sad,p1|3,20,sad,p1|6,40,sad,p1|4,60,sad,p1", 0)]
    [InlineData("perceiver,stimulus,when,rating|p1,sad,0,5|p1,sad,20,3|p1,sad,40,6|p1,sad,60,4", 0)]
    [InlineData("perceiver,shown,time,rating|p1,sad,0,5|p1,sad,20,3|p1,sad,40,6|p1,sad,60,4", 0)]
    [InlineData("perceiver,time,rating|sad-p1,0,5|sad-p1,20,3|sad-p1,40,6|sad-p1,60,4", 0)]
    [InlineData("perceiver,stimulus,time,warm,$ \"cold\"|p1,sad,0,1,5|p1,sad,20,1,3|p1,sad,40,2,6|p1,sad,60,1,4", 1)]
    [InlineData("perceiver,stimulus,time,rating|p1,sad,0,5|p1,sad,20000,3|p1,sad,40000,6|p1,sad,60000,4", 0)]
    [InlineData("perceiver,stimulus,time,rating|p1,sad,0,5|p1,sad,10,-99|p1,sad,20,3|p1,sad,40,6|p1,sad,60,4", 0)]
    [InlineData("perceiver,stimulus,time,rating|p1,sad,0,5|p1,sad,10,no answer|p1,sad,20,3|p1,sad,40,6|p1,sad,60,4", 0)]
    [InlineData("perceiver,stimulus,time,rating|p1,sad,1770000000.1,5|p1,sad,1770000020.1,3|p1,sad,1770000040.1,6|p1,sad,1770000060.1,4", 0)]
    [InlineData("perceiver,stimulus,time,rating|p1,sad,0,5|p1,sad,2.31481E-04,3|p1,sad,4.62963E-04,6|p1,sad,6.94444E-04,4", 0)]
    [InlineData("perceiver,stimulus,time,rating|p1,sad,0,1|p1,sad,20,2|p1,sad,40,1|p1,sad,0,5|p1,sad,20,3|p1,sad,40,6|p1,sad,60,4", 0)]
    [InlineData("perceiver,stimulus,time,rating|p1,sad,0,5|p1,sad,20,3|p1,sad,40,6|p1,sad,60,4|p1,sad,0,1|p1,sad,20,2|p1,sad,40,1", 1)]
    [InlineData("perceiver,stimulus,rating,time|p1,sad,0,5|p1,sad,20,3|p1,sad,40,6|p1,sad,60,4", 0, "time=3,rating=4")]
    public void The_remedy_gives_the_study_that_was_meant(string rows, int remedy, string? columns = null)
    {
        var (text, options) = (rows.Replace('|', '\n'), new InputOptions { Columns = columns });
        var hint = Hint(() => Read(text, options, Target));

        Assert.Equal(Right, Spell(Read(text, hint.Remedies[remedy].ApplyTo(options), Target)));
    }

    [Theory]
    [InlineData("p1_sad")]
    [InlineData("sad p1")]
    [InlineData("p1-sad-final")]
    [InlineData("ratings_sad_p1")]
    [InlineData("p1/sad")]
    public void The_suggested_names_fit_the_file(string name)
    {
        Folder.Write($"in/{name}.csv", "time,rating\n0,5\n20,3\n40,6\n60,4");
        var hint = Hint(() => ReadPath(Folder["in"], targets: Target));

        Assert.Equal(Right, Spell(ReadPath(Folder["in"], hint.Remedies[0].ApplyTo(new()), Target)));
    }

    [Fact]
    public void Headerless_targets_and_perceivers_in_opposite_orders_are_both_mended()
    {
        var (targets, folder) = (Folder.Write("t/sad.csv", "0,1\n20,2\n40,4\n60,3"), Path.GetDirectoryName(Folder.Write("in/p1.csv", "5,0\n3,20\n6,40\n4,60")));
        var problems = Assert.Throws<InputException>(() => StudyReader.Read(targets, folder, new())).Findings;
        var options = problems.Aggregate(new InputOptions(), (sofar, problem) => problem.Remedies[0].ApplyTo(sofar));

        Assert.Equal(Right, Spell(StudyReader.Read(targets, folder, options)));
    }

    [Fact]
    public void Sheets_are_chosen_for_one_kind_of_file_at_a_time()
    {
        var book = Xlsx.Write(Folder["book.xlsx"], ("Self, day 1", Xlsx.Cells(Targets)), ("Others", Xlsx.Cells(Perceivers)));
        var problems = Assert.Throws<InputException>(() => StudyReader.Read(book, book, new())).Findings;
        var options = problems[1].Remedies[0].ApplyTo(problems[0].Remedies[0].ApplyTo(new()));

        Assert.Equal(Expected, Spell(StudyReader.Read(book, book, options)));
    }

    [Theory]
    [InlineData("rating=1,time=2", "rating=1,time=2")]
    [InlineData("{perceiver}_{stimulus}", "\"{perceiver}_{stimulus}\"")]
    [InlineData("it's here & there", "\"it's here & there\"")]
    [InlineData(@"C:\My data\a.csv", "\"C:\\My data\\a.csv\"")]
    [InlineData("", "\"\"")]
    public void An_argument_is_quoted_as_every_shell_reads_it(string argument, string quoted) => Assert.Equal(quoted, Phrase.Shell(argument));

    [Fact]
    public void What_a_shell_would_expand_is_not_left_in_double_quotes() =>
        Assert.Equal(OperatingSystem.IsWindows() ? "\"$5 o'clock\"" : @"'$5 o'\''clock'", Phrase.Shell("$5 o'clock"));
}
