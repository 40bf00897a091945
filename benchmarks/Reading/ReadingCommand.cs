using System.CommandLine;
using System.Diagnostics;
using System.Globalization;
using Empalign.Input;
using Empalign.Input.Readers;

namespace Empalign.Benchmarks.Reading;

/// <summary>Reads one million and ten million rows of long CSV, and prints the growth in time and the peak of memory.</summary>
internal static class ReadingCommand
{
    private const int SmallRows = 1_000_000;
    private const int Growth = 10;
    private const int SamplesPerCurve = 100;
    private const int StimulusCount = 4;
    private const int Repeats = 5;
    private const double MostTimeRatio = 12;
    private const long MostBytes = 1_000_000_000;

    public static Command Create()
    {
        var byTime = new Option<bool>("--by-time") { Description = "Sort the rows by time, so that each belongs to another curve than the last." };
        var once = new Option<string?>("--once") { Hidden = true };
        var command = new Command("reading", "Time the reading of one million and ten million rows.") { byTime, once };
        command.SetAction(parsed => parsed.GetValue(once) is { } path ? ReadOnce(path) : Run(parsed.GetValue(byTime)));
        return command;
    }

    private static int Run(bool byTime)
    {
        var folder = Directory.CreateTempSubdirectory("empalign-reading-");
        try
        {
            var (small, large) = (Measure(folder, SmallRows, byTime), Measure(folder, Growth * SmallRows, byTime));
            var ratio = large.Seconds / small.Seconds;
            Console.WriteLine($"{Growth} times the rows take {ratio:F1} times as long (at most {MostTimeRatio}), in {large.PeakBytes / 1e6:F0} MB (under {MostBytes / 1e6:F0}).");
            return ratio <= MostTimeRatio && large.PeakBytes < MostBytes ? 0 : 1;
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>Each reading has a process of its own, as it does in a run: cold code, and a peak of memory that is only its own.</summary>
    private static (double Seconds, double PeakBytes) Measure(DirectoryInfo folder, int rows, bool byTime)
    {
        var path = Path.Combine(folder.FullName, "perceivers.csv");
        Write(path, rows, byTime);
        var readings = Enumerable.Range(0, Repeats).Select(_ =>
        {
            using var child = Process.Start(new ProcessStartInfo("dotnet", [typeof(ReadingCommand).Assembly.Location, "reading", "--once", path]) { RedirectStandardOutput = true })!;
            return Array.ConvertAll(child.StandardOutput.ReadToEnd().Split(' '), text => double.Parse(text, CultureInfo.InvariantCulture));
        }).ToList();
        if (readings.Exists(reading => reading[2] != rows))
        {
            throw new InvalidDataException($"Not all {rows:N0} rows were read.");
        }

        var (seconds, peakBytes) = (readings.Min(reading => reading[0]), readings.Max(reading => reading[1]));
        Console.WriteLine($"{rows,10:N0} rows, {new FileInfo(path).Length / 1e6,3:F0} MB of CSV: {seconds:F2} s at best of {Repeats}, {peakBytes / 1e6:F0} MB of memory at most");
        return (seconds, peakBytes);
    }

    private static int ReadOnce(string path)
    {
        var clock = Stopwatch.StartNew();
        var study = StudyReader.Read(StudyReader.Consensus, path, new InputOptions()).Study;
        var seconds = clock.Elapsed.TotalSeconds;
        using var process = Process.GetCurrentProcess();
        Console.Write($"{seconds} {process.PeakWorkingSet64} {study.Stimuli.Sum(stimulus => stimulus.Responses.Sum(response => response.Ratings.Count))}");
        return 0;
    }

    private static void Write(string path, int rows, bool byTime)
    {
        var random = new Random(1);
        var curves = rows / SamplesPerCurve;
        using var writer = new StreamWriter(path);
        writer.Write("perceiver,stimulus,time,rating\n");
        for (var row = 0; row < rows; row++)
        {
            var (curve, sample) = byTime ? (row % curves, row / curves) : Math.DivRem(row, SamplesPerCurve);
            writer.Write(string.Create(CultureInfo.InvariantCulture, $"p{curve / StimulusCount},clip{curve % StimulusCount},{sample * 0.5},{random.Next(100, 901) / 100.0}\n"));
        }
    }
}
