using System.IO.Compression;
using System.Text;
using Empalign.Input.Formats;

namespace Empalign.Input.Tests.Formats;

public sealed class GzipTests : ReadingTest
{
    private const string Sidecar = """{"SamplingFrequency": 2, "StartTime": 0, "Columns": ["Fear"]}""";

    [Fact]
    public void Packed_text_reads_as_the_text_does_even_in_several_members()
    {
        Assert.Equal(Expected, Spell(ReadBytes(Packed.Of(Perceivers))));
        Assert.Equal(Expected, Spell(ReadBytes(Packed.Of(Encoding.Unicode.GetBytes(Perceivers)))));
        Assert.Equal(Expected, Spell(ReadBytes([.. Packed.Of(Perceivers[..50]), .. Packed.Of(Perceivers[50..])])));
    }

    [Fact]
    public void A_packed_file_is_named_as_the_unpacked_one()
    {
        Write("in/p1_sad.csv.gz", "time,rating\n0,2\n0.5,-3.25\n1.1,4");
        Write("in/p2_joy.CSV.GZ", "time,rating\n0,6\n0.5,7");

        Assert.Equal(Expected, Spell(ReadPath(Folder["in"], new() { Names = BothNames })));
    }

    [Fact]
    public void A_file_that_is_cut_short_anywhere_is_refused()
    {
        var packed = Packed.Of(Perceivers);

        Assert.All(Enumerable.Range(3, packed.Length - 3), length => AssertMentions(Refusal(() => ReadBytes(packed[..length])), "cut short"));
    }

    [Theory]
    [InlineData(CompressionLevel.NoCompression)]
    [InlineData(CompressionLevel.Optimal)]
    public void A_file_is_measured_wherever_it_ends_in_a_buffer_and_refused_if_it_ends_early(CompressionLevel level)
    {
        var random = new Random(1);
        foreach (var length in Enumerable.Range(0, 40).Concat(Enumerable.Range(8140, 60)).Concat(Enumerable.Range(65_440, 110)))
        {
            using var packed = new MemoryStream();
            using (var gzip = new GZipStream(packed, level, leaveOpen: true))
            {
                gzip.Write(random.GetItems("0123456789,\n"u8, length + 1));
            }

            Assert.Equal(length + 1, Gzip.UnpackedLength("a.gz", packed));
            packed.SetLength(random.NextInt64(3, packed.Length));
            Assert.Throws<UnreadableException>(() => Gzip.UnpackedLength("a.gz", packed));
        }
    }

    [Fact]
    public void A_file_that_unpacks_past_the_limit_is_refused()
    {
        var megabyte = Packed.Of(new byte[1 << 20]);

        AssertMentions(Refusal(() => ReadBytes([.. Enumerable.Repeat(megabyte, 513).SelectMany(member => member)])), "limit of 512 MB");
    }

    [Fact]
    public void A_damaged_file_is_refused_without_being_held_in_memory()
    {
        const int Size = 16 << 20;
        File.WriteAllBytes(Folder["cut.csv.gz"], [.. Packed.Of(Perceivers), .. new byte[Size]]);
        var before = GC.GetAllocatedBytesForCurrentThread();

        AssertMentions(Refusal(() => ReadPath(Folder["cut.csv.gz"])), "damaged");
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, Size / 2);
    }

    [Fact]
    public void A_recording_inherits_its_sidecars_and_the_nearest_wins()
    {
        Folder.Write("bids/participants.tsv", "participant_id\tage\nsub-p1\t20\nsub-p2\t30");
        Folder.Write("bids/stim.json", """{"SamplingFrequency": 100, "StartTime": 0, "Columns": ["Fear"]}""");
        Folder.Write("bids/task-sad_stim.json", """{"SamplingFrequency": 2}""");
        Folder.Write("bids/task-joy_stim.json", """{"SamplingFrequency": 50}""");
        Folder.Write("bids/sub-p2/sub-p2_stim.json", """{"StartTime": 0.1}""");
        Write("bids/sub-p1/ses-1/beh/sub-p1_ses-1_task-sad_stim.tsv.gz", "1.234\nn/a\n3\n");
        Write("bids/sub-p2/beh/sub-p2_task-sad_stim.tsv.gz", "4\n5\n");
        Write("bids/derivatives/sub-p3_task-sad_stim.tsv.gz", "4\n5\n");
        var reading = ReadPath(Folder["bids"]);

        Assert.EndsWith("| p1 0=1.234 1=3 | p2 0.1=4 0.6=5", Spell(reading), StringComparison.Ordinal);
        Assert.Equal(3, reading.Files.Count(file => file.Path.EndsWith(".json", StringComparison.Ordinal)));
        Assert.Equal(30, CovariateReader.Read(Folder["bids/participants.tsv"], reading.Study, new()).Covariates[0].ByPerceiver["p2"]);
    }

    [Fact]
    public void Recordings_have_sessions_where_these_tell_ratings_apart()
    {
        Folder.Write("bids/stim.json", Sidecar);
        Write("bids/sub-p1_ses-a_task-sad_stim.tsv.gz", "1\n2\n");
        Write("bids/sub-p1_ses-b_task-sad_stim.tsv.gz", "3\n4\n");

        Assert.EndsWith("| p1@a 0=1 0.5=2 | p1@b 0=3 0.5=4", Spell(ReadPath(Folder["bids"])), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("""{"SamplingFrequency": 2, "Columns": ["Fear", "Joy"]}""", "--columns rating=Joy")]
    [InlineData("""{"Columns": ["Fear", "Joy"]}""", "must give SamplingFrequency")]
    [InlineData("""{"SamplingFrequency": 2}""", "must give Columns")]
    [InlineData("""{"SamplingFrequency": 2, "StartTime": "n/a", "Columns": ["Fear", "Joy"]}""", "must give StartTime")]
    [InlineData(Sidecar, "more cells")]
    [InlineData("[1]", "no JSON object")]
    public void A_sidecar_that_leaves_doubt_is_refused(string sidecar, string cause)
    {
        Folder.Write("bids/sub-p1_task-sad_stim.json", sidecar);
        Write("bids/sub-p1_task-sad_stim.tsv.gz", "1\t5\n2\t4\n");

        AssertMentions(Refusal(() => ReadPath(Folder["bids"])), cause);
    }

    [Theory]
    [InlineData("a.sav", "$FL2@(#) SPSS DATA FILE", "haven::read_sav(")]
    [InlineData("a.rds", "X\n\0\0\0\u0003", "readRDS(")]
    [InlineData("a.RData", "RDX3\nX\n", "get(load(")]
    [InlineData("a.mat", "MATLAB 5.0 MAT-file, Platform", "R.matlab::readMat(")]
    public void A_file_of_another_program_gets_the_line_of_R_that_converts_it(string name, string start, string call)
    {
        Write($"in/{name}", start);

        AssertMentions(Refusal(() => ReadPath(Folder[$"in/{name}"])), $"write.csv({call}", $"{name}.csv\", row.names = FALSE)");
        AssertMentions(Refusal(() => ReadPath(Folder["in"])), call);

        Write($"in/b{name}", start);
        Assert.Single(Assert.Throws<InputException>(() => ReadPath(Folder[$"in/*{name}"])).Problems);
    }

    private void Write(string name, string text) => File.WriteAllBytes(Folder.Write(name, ""), Packed.Of(text));
}
