using System.Text;

namespace Empalign.Input.Tests.Formats;

public sealed class JsonTests : ReadingTest
{
    private const string First = """{"perceiver":"p1","stimulus":"sad","time":[0,0.5,1.1],"rating":[2,-3.25,4]}""";
    private const string Second = """{"stimulus":["joy"],"perceiver":"p\u0032","meta":{"os":null},"time":"[0,0.5]","rating":[6,7]}""";

    [Theory]
    [InlineData($"[{First},{Second}]")]
    [InlineData($"\ufeff{First}\r\n{Second}\n")]
    [InlineData($$"""[{"trial_type":"welcome"},{{First}}]{{"\n"}}[{{Second}}]""")]
    [InlineData($"[[{First}],[{Second}]]")]
    [InlineData("""
        [{"perceiver":"p1","stimulus":"sad","time":0,"rating":2}, {"perceiver":"p1","stimulus":"sad","rating":-3.25,"time":0.5},
         {"perceiver":"p1","stimulus":"sad","time":1.100,"rating":4}, {"perceiver":"p2","stimulus":"joy","time":0,"rating":"6"},
         {"perceiver":"p2","stimulus":"joy","time":0.2,"rating":null}, {"perceiver":"p2","stimulus":"joy","time":5e-1,"rating":7,"late":true}]
        """)]
    [InlineData("""
        {"perceiver":["p1","p1","p1","p2","p2"],"stimulus":["sad","sad","sad","joy","joy"],"time":[0,0.5,1.1,0,0.5],"rating":[2,-3.25,4,6,7]}
        """)]
    [InlineData("""
        {"data":[{"perceiver":"p1","stimulus":"sad","time":0,"rating":2}, {"perceiver":"p1","stimulus":"sad","time":0.5,"rating":-3.25},
         {"perceiver":"p1","stimulus":"sad","time":1.1,"rating":4}, {"perceiver":"p2","stimulus":"joy","time":0,"rating":6},
         {"perceiver":"p2","stimulus":"joy","time":0.5,"rating":7}]}
        """)]
    public void Samples_and_trials_are_read_from_arrays_and_from_lines(string json)
    {
        Assert.Equal(Expected, Spell(Read(json)));
        Assert.Equal(Expected, Spell(ReadBytes(Encoding.Unicode.GetBytes(json))));
    }

    [Fact]
    public void A_folder_may_hold_a_file_for_each_perceiver_and_json_beside_tables_is_left_out()
    {
        Folder.Write("in/p1.json", First.Replace("\"perceiver\":\"p1\",", ""));
        Folder.Write("in/p2.jsonl", Second);
        Assert.Equal(Expected, Spell(ReadPath(Folder["in"])));

        Folder.Write("in/all.csv", Perceivers);
        AssertWarns(ReadPath(Folder["in"]).Warnings, "left out", "p1.json");
    }

    [Fact]
    public void Objects_that_straddle_the_buffer_are_read_whole() => Assert.Equal(
        Enumerable.Range(0, 9000).Select(i => i % 7.0),
        Read(Lines(9000, i => $$"""{"perceiver":"p1","stimulus":"sad","time":{{i}},"rating":{{i % 7}}}""")).Study.Stimuli[0].Responses[0].Ratings.Values);

    [Theory]
    [InlineData("""{"people":[{"who":"p1","clips":[{"t":0}]}]}""", "nested JSON: 'people'", "JSON is read as")]
    [InlineData("""{"time":{"0":0,"1":1},"rating":{"0":5,"1":6}}""", "'time.0'", "JSON is read as")]
    [InlineData("""[{"time":0,"rating":NaN}]""", "line 1", "Replace it with null")]
    [InlineData("[[0,5],[1,6]]", "numbers that stand in no object", "JSON is read as")]
    [InlineData("[{\"time\":0,\"rating\":1},\n{\"time\":1", "line 2", "cannot be read")]
    [InlineData("[{\"time\":0,\"rating\":1},", "line 1", "cannot be read")]
    [InlineData("""[{"subject":"p","video":"sad","time":0,"rating":1},{"subject":"p","video":"sad","time":1,"rating":"x"}]""", "record 2", "not a number")]
    public void Any_other_shape_is_described(string json, string found, string advice) => AssertMentions(Refusal(() => Read(json)), found, advice);

    [Fact]
    public void Deep_nesting_a_huge_string_and_endless_keys_are_refused()
    {
        AssertMentions(Refusal(() => Read(new string('[', 100_000))), "depth");
        AssertMentions(Refusal(() => Read(string.Concat(Enumerable.Repeat("{\"a\":", 1000)))), "depth");
        AssertMentions(Refusal(() => Read(Lines(3000, i => $$"""{"key{{i}}":1}"""))), "2000 different keys");
        AssertMentions(Refusal(() => Read("{\"a\":\"" + new string('x', InputLimits.RowBytes))), "64 MB");
    }
}
