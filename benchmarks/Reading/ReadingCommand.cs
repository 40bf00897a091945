using System.CommandLine;
using System.Diagnostics;
using System.Globalization;
using Empalign.Input;
using Empalign.Input.Readers;

namespace Empalign.Benchmarks.Reading;

/// <summary>Reads one million and ten million samples, and prints the growth in time and the peak of memory. Or times the refusal of oversized files.</summary>
internal static class ReadingCommand
{
    private const int Growth = 10;
    private const int Repeats = 5;
    private const double MostTimeRatio = 12;
    private const long MostBytes = 1_000_000_000;
    private const double MostRefusalSeconds = 10;
    private const long MostRefusalBytes = 500_000_000;
    private const int Refused = -1;

    private static readonly (string Name, string Start, string Filler, int Megabytes, bool IsPacked)[] Oversized =
    [
        ("deep JSON", "", "[", 100, false),
        ("a deep list in a cell", "subject,ratings\np1,", "[", 60, false),
        ("a huge JSON string", "[{\"subject\":\"", "x", 300, false),
        ("a huge cell", "subject,ratings\np1,", "x", 300, false),
        ("a huge list", "subject\tratings\np1\t[", "1,", 60, false),
        ("a huge bare list", "subject\tratings\np1\t", "1,", 60, false),
        ("gzip past the limit", "subject,time,rating\n", "p1,0,1\n", 1000, true),
    ];

    public static Command Create()
    {
        var form = new Option<Form>("--form") { Description = "How the samples are saved." };
        var samples = new Option<int>("--samples") { Description = "Of the smaller file.", DefaultValueFactory = _ => 1_000_000 };
        var refusals = new Option<bool>("--refusals") { Description = "Time the refusal of deep nesting, huge strings and gzip that passes the limit." };
        var once = new Option<string?>("--once") { Hidden = true };
        var command = new Command("reading", "Time the reading of one million and ten million samples.") { form, samples, refusals, once };
        command.SetAction(parsed => parsed.GetValue(once) is { } path
            ? ReadOnce(path)
            : WithFile(file => parsed.GetValue(refusals) ? Refuse(file) : Grow(file, parsed.GetValue(samples), parsed.GetValue(form))));
        return command;
    }

    private static int WithFile(Func<string, bool> passes)
    {
        var folder = Directory.CreateTempSubdirectory("empalign-reading-");
        try
        {
            return passes(Path.Combine(folder.FullName, "perceivers")) ? 0 : 1;
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static bool Grow(string path, int samples, Form form)
    {
        var (small, large) = (Measure(path, samples, form), Measure(path, Growth * samples, form));
        var ratio = large.Seconds / small.Seconds;
        Console.WriteLine($"{Growth} times the samples take {ratio:F1} times as long (at most {MostTimeRatio}),");
        Console.WriteLine($"in {large.PeakBytes / 1e6:F0} MB (under {MostBytes / 1e6:F0}).");
        return ratio <= MostTimeRatio && large.PeakBytes < MostBytes;
    }

    private static bool Refuse(string path)
    {
        var passes = true;
        foreach (var (name, start, filler, megabytes, isPacked) in Oversized)
        {
            StudyFile.WriteOversized(path, start, filler, megabytes, isPacked);
            var reading = ReadInChild(path);
            Console.WriteLine($"{name,-22} {(reading.Samples == Refused ? "refused" : "read")} in {reading.Seconds:F2} s and {reading.PeakBytes / 1e6:F0} MB");
            passes &= reading is { Samples: Refused, Seconds: < MostRefusalSeconds, PeakBytes: < MostRefusalBytes };
        }

        return passes;
    }

    private static Measurement Measure(string path, int samples, Form form)
    {
        StudyFile.Write(path, samples, form);
        var readings = Enumerable.Range(0, Repeats).Select(_ => ReadInChild(path)).ToList();
        if (readings.Exists(reading => reading.Samples != samples))
        {
            throw new InvalidDataException($"Not all {samples:N0} samples were read.");
        }

        var best = new Measurement(readings.Min(reading => reading.Seconds), readings.Max(reading => reading.PeakBytes), samples);
        Console.WriteLine($"{samples,10:N0} samples in {new FileInfo(path).Length / 1e6,3:F0} MB: {best.Seconds:F2} s at best of {Repeats}, "
            + $"{best.PeakBytes / 1e6:F0} MB of memory at most");
        return best;
    }

    /// <summary>Each reading has a process of its own, as it does in a run: cold code, and a peak of memory that is only its own.</summary>
    private static Measurement ReadInChild(string path)
    {
        string[] arguments = [typeof(ReadingCommand).Assembly.Location, "reading", "--once", path];
        using var child = Process.Start(new ProcessStartInfo("dotnet", arguments) { RedirectStandardOutput = true })!;
        var numbers = Array.ConvertAll(child.StandardOutput.ReadToEnd().Split(' '), text => double.Parse(text, CultureInfo.InvariantCulture));
        return new(numbers[0], numbers[1], (int)numbers[2]);
    }

    /// <summary>Prints the processor's time, which other work on the machine does not stretch.</summary>
    private static int ReadOnce(string path)
    {
        var before = Environment.CpuUsage.TotalTime;
        var samples = SampleCount(path);
        var seconds = (Environment.CpuUsage.TotalTime - before).TotalSeconds;
        using var process = Process.GetCurrentProcess();
        Console.Write($"{seconds} {process.PeakWorkingSet64} {samples}");
        return 0;
    }

    private static int SampleCount(string path)
    {
        try
        {
            var study = StudyReader.Read(StudyReader.Consensus, path, new InputOptions()).Study;
            return study.Stimuli.Sum(stimulus => stimulus.Responses.Sum(response => response.Ratings.Count));
        }
        catch (InputException)
        {
            return Refused;
        }
    }

    private sealed record Measurement(double Seconds, double PeakBytes, int Samples);
}
