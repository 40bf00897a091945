using System.Globalization;
using System.IO.Compression;

namespace Empalign.Benchmarks.Reading;

/// <summary>The ways in which the same samples are saved.</summary>
internal enum Form
{
    /// <summary>Long CSV.</summary>
    Csv,

    /// <summary>Long CSV, sorted by time, so that each row belongs to another curve than the last.</summary>
    ByTime,

    /// <summary>Long CSV in gzip.</summary>
    Gzip,

    /// <summary>A JSON array with an object for each sample.</summary>
    Json,

    /// <summary>CSV with a row for each curve, and its samples as a list of pairs.</summary>
    Lists,
}

/// <summary>Writes the files that are read.</summary>
internal static class StudyFile
{
    private const int SamplesPerCurve = 100;
    private const int StimulusCount = 4;

    public static void Write(string path, int samples, Form form)
    {
        var random = new Random(1);
        var curves = samples / SamplesPerCurve;
        using var writer = new StreamWriter(form == Form.Gzip ? new GZipStream(File.Create(path), CompressionLevel.Fastest) : File.Create(path));
        writer.Write(form switch
        {
            Form.Json => "[",
            Form.Lists => "perceiver,stimulus,ratings\n",
            _ => "perceiver,stimulus,time,rating\n",
        });
        for (var row = 0; row < samples; row++)
        {
            var (curve, sample) = form == Form.ByTime ? (row % curves, row / curves) : Math.DivRem(row, SamplesPerCurve);
            var (perceiver, stimulus) = ($"p{curve / StimulusCount}", $"clip{curve % StimulusCount}");
            var time = (sample * 0.5).ToString(CultureInfo.InvariantCulture);
            var rating = (random.Next(100, 901) / 100.0).ToString(CultureInfo.InvariantCulture);
            var after = row + 1 < samples ? ',' : ']';
            writer.Write(form switch
            {
                Form.Json => $$"""{"perceiver":"{{perceiver}}","stimulus":"{{stimulus}}","time":{{time}},"rating":{{rating}}}{{after}}""",
                Form.Lists when sample == 0 => $"{perceiver},{stimulus},\"[[{time},{rating}]",
                Form.Lists => $",[{time},{rating}]{(sample + 1 < SamplesPerCurve ? "" : "]\"\n")}",
                _ => $"{perceiver},{stimulus},{time},{rating}\n",
            });
        }
    }

    /// <summary>Writes <paramref name="start"/>, and then the filler for so many megabytes.</summary>
    public static void WriteOversized(string path, string start, string filler, int megabytes, bool isPacked)
    {
        using var writer = new StreamWriter(isPacked ? new GZipStream(File.Create(path), CompressionLevel.Fastest) : File.Create(path));
        var megabyte = string.Concat(Enumerable.Repeat(filler, (1 << 20) / filler.Length));
        writer.Write(start);
        for (var i = 0; i < megabytes; i++)
        {
            writer.Write(megabyte);
        }
    }
}
