using System.IO.Pipes;
using System.Text;
using Empalign.Engine;

namespace Empalign.Input.Tests.Repeats;

public sealed class SessionTests : ReadingTest
{
    private const string Target = "stimulus,time,rating\nsad,0,1\nsad,1,2\nsad,2,4\nsad,3,3";
    private const string Right = "sad 0=1 1=2 2=4 3=3 | p1@2 0=1 1=2 2=1 3=3 | p1@10 0=5 1=4 2=6 3=4 | p2@2 0=7 1=8 2=7 3=9";

    private static readonly (string Perceiver, string Session, int[] Values)[] Curves =
        [("p2", "2", [7, 8, 7, 9]), ("p1", "10", [5, 4, 6, 4]), ("p1", "2", [1, 2, 1, 3])];

    [Theory]
    [InlineData("session", null)]
    [InlineData("Condition", null)]
    [InlineData("visit_id", null)]
    [InlineData("WAVE", null)]
    [InlineData("day", "session=day")]
    [InlineData("", "session=3")]
    public void A_column_gives_the_sessions_in_every_layout(string header, string? columns)
    {
        var options = new InputOptions { Columns = columns };
        var rowEach = string.Concat(Curves.Select(curve => $"{curve.Perceiver},sad,{curve.Session},{string.Join(',', curve.Values)}\n"));

        AssertRight(Read($"perceiver,stimulus,{header},time,rating\n" + Rows("{0},sad,{1},{2},{3}"), options, Target));
        AssertRight(Read($"perceiver,stimulus,{header},rating\n" + Rows("{0},sad,{1},{3}"), options with { RateHz = 1 }, Target));
        AssertRight(Read($"perceiver,stimulus,{header},0,1,2,3\n" + rowEach, options, Target));
        AssertRight(Read($"perceiver,stimulus,{header},t1,t2,t3,t4\n" + rowEach, options with { RateHz = 1 }, Target));
        AssertRight(Read($"perceiver,time,{header},sad\n" + Rows("{0},{2},{1},{3}"), options, Target));
    }

    [Theory]
    [InlineData("{perceiver}_{stimulus}_{session}", "{0}_sad_{1}", "time,rating", "{2},{3}")]
    [InlineData("{session}/{perceiver}", "{1}/{0}", "time,rating", "{2},{3}")]
    [InlineData("wave{session}", "wave{1}", "perceiver,stimulus,time,rating", "{0},sad,{2},{3}")]
    [InlineData("{session}", "{1}", "perceiver,time,rating", "{0},{2},{3}")]
    [InlineData("{perceiver}_{stimulus}_*", "{0}_sad_x{1}", "session,time,rating", "{1},{2},{3}")]
    [InlineData("{perceiver}_{stimulus}", "{0}_sad", "session,time,rating", "{1},{2},{3}")]
    [InlineData("{perceiver}-{session}", "all", "perceiver,stimulus,time,rating", "{0}-{1},sad,{2},{3}")]
    public void Files_and_names_give_the_sessions(string names, string file, string header, string row)
    {
        foreach (var curves in Curves.GroupBy(curve => string.Format(null, file, curve.Perceiver, curve.Session)))
        {
            Folder.Write($"in/{curves.Key}.csv", $"{header}\n{Rows(row, curves)}");
        }

        AssertRight(ReadPath(Folder["in"], new() { Names = names }, Target));
    }

    [Fact]
    public void Headers_give_the_sessions()
    {
        var rows = Lines(4, i => $"{i},{Curves[0].Values[i]},{Curves[1].Values[i]},{Curves[2].Values[i]}");

        AssertRight(Read("time,p2_sad_2,p1_sad_10,p1_sad_2\n" + rows, new() { Names = "{perceiver}_{stimulus}_{session}" }, Target));
        AssertRight(Read("time,p2_2,p1_10,p1_2\n" + rows, new() { Names = "{perceiver}_{session}" }, Target));
        Assert.EndsWith(
            "p1@post 0=2 | p1@pre 0=1",
            Spell(Read("perceiver,stimulus,time,pre,post\np1,sad,0,1,2", new() { Names = "{session}" }, Target)),
            StringComparison.Ordinal);
    }

    [Fact]
    public void Curves_in_memory_have_sessions()
    {
        var curves = Curves.Select(curve => new RatingCurve
        {
            Perceiver = curve.Perceiver,
            Stimulus = "sad",
            Session = curve.Session,
            TimesSeconds = [0, 1, 2, 3],
            Values = [.. curve.Values.Select(value => (double)value)],
        }).ToList();
        var target = RatingSource.FromPath(Folder.Write("t.csv", Target));

        AssertRight(StudyReader.Read(target, RatingSource.FromCurves(curves), new()));
        AssertMentions(Refusal(() => StudyReader.Read(target, RatingSource.FromCurves([.. curves, curves[0] with { Session = null }]), new())), "no session");
        AssertMentions(Refusal(() => StudyReader.ReadTargets(RatingSource.FromCurves(curves), new())), "a target is one rating");
    }

    [SkippableFact]
    public void A_pipe_is_read_once()
    {
        Skip.If(OperatingSystem.IsWindows(), "Windows gives an anonymous pipe no path.");
        using var pipe = new AnonymousPipeServerStream(PipeDirection.Out);
        using var readingEnd = pipe.ClientSafePipeHandle;
        var path = $"/dev/fd/{pipe.GetClientHandleAsString()}";
        pipe.Write(Encoding.UTF8.GetBytes("perceiver,stimulus,session,time,rating\n" + Rows("{0},sad,{1},{2},{3}")));
        pipe.SafePipeHandle.Dispose();

        AssertRight(ReadPath(path, targets: Target));
    }

    [Theory]
    [InlineData("session")]
    [InlineData("condition")]
    public void A_column_that_tells_nobodys_ratings_apart_stays_unused(string header)
    {
        var reading = Read($"perceiver,stimulus,{header},time,rating\n" + Rows("{0},sad,{1},{2},{3}", Curves[..2]), targets: Target);

        Assert.All(reading.Study.Stimuli[0].Responses, response => Assert.Null(response.Key.Session));
        Assert.Empty(reading.Warnings);
    }

    [Fact]
    public void Conditions_that_are_stretches_of_one_rating_without_times_are_no_sessions() => Assert.EndsWith(
        "| p1 0=1 1=2 2=1 3=3",
        Spell(Read("perceiver,condition,rating\np1,a,1\np1,a,2\np1,b,1\np1,b,3", new() { RateHz = 1 }, Target)),
        StringComparison.Ordinal);

    [Fact]
    public void Keep_settles_a_restart_within_a_session_and_leaves_the_sessions()
    {
        var text = "perceiver,stimulus,session,time,rating\np1,sad,2,0,9\np1,sad,2,1,8\np1,sad,2,2,9\n" + Rows("{0},sad,{1},{2},{3}");
        var hint = Hint(() => Read(text, targets: Target));

        AssertMentions(hint.Cause, "in session '2'");
        Assert.Equal(Right, Spell(Read(text, hint.Remedies[0].ApplyTo(new()), Target)));
    }

    [Fact]
    public void Thirty_visits_are_thirty_sessions() => Assert.Equal(
        30, Read("perceiver,visit,time,rating\n" + Lines(120, i => $"p1,{i / 4},{i % 4},{i % 7}"), targets: Target).Study.Stimuli[0].Responses.Count);

    [Fact]
    public void Files_that_hold_one_rating_twice_are_offered_as_sessions()
    {
        Array.ForEach(Curves, curve => Folder.Write($"in/{curve.Perceiver}_sad_{curve.Session}.csv", "time,rating\n" + Rows("{2},{3}", [curve])));
        var options = new InputOptions { Names = "{perceiver}_{stimulus}_*" };

        AssertRight(ReadPath(Folder["in"], Hint(() => ReadPath(Folder["in"], options, Target)).Remedies[0].ApplyTo(options), Target));
    }

    [Fact]
    public void An_empty_session_continues_only_within_one_perceiver()
    {
        var options = new InputOptions { Columns = "session=day" };
        const string Text = "perceiver,day,time,rating\np1,a,0,1\np1,,1,2\n";

        Assert.EndsWith("p1@a 0=1 1=2", Spell(Read(Text, options, Target)), StringComparison.Ordinal);
        AssertMentions(Refusal(() => Read(Text + "p2,,0,1", options, Target)), "row 4", "the session is empty");
    }

    private static string Rows(string format, IEnumerable<(string Perceiver, string Session, int[] Values)>? curves = null) => string.Concat(
        (curves ?? Curves).SelectMany(curve =>
            curve.Values.Select((value, time) => string.Format(null, format + "\n", curve.Perceiver, curve.Session, time, value))));

    private static void AssertRight(StudyReading reading)
    {
        Assert.Equal(Right, Spell(reading));
        Assert.Empty(reading.Warnings);
    }
}
