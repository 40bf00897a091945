namespace Empalign.Input.Tests;

/// <summary>Writes ratings in which people agree on each clip, and the clips differ.</summary>
public abstract class WaveTest : ReadingTest
{
    protected const int Length = 60;

    protected static readonly string[] People = ["ann", "bob", "cy", "dee"];
    protected static readonly string[] Clips = ["harbour", "storm", "dawn"];

    protected static int Rating(int person, int clip, int time) => (int)(50 + (30 * Math.Sin((0.15 + (0.13 * clip)) * (time - (0.3 * person)))) + person);

    protected static string Curve(int person, int clip) => "time,rating\n" + Lines(Length, time => $"{time},{Rating(person, clip, time)}");

    private protected static string Counts(StudyReading reading)
    {
        var keys = reading.Study.Stimuli.SelectMany(stimulus => stimulus.Responses).Select(response => response.Key).ToList();
        return $"{Names(key => key.Perceiver)} | {Names(key => key.Stimulus)} | {Names(key => key.Session)}".TrimEnd(' ', '|');

        string Names(Func<Analysis.Studies.RatingKey, string> name) => string.Join(' ', keys.Select(name).Distinct().Order(StringComparer.Ordinal));
    }

    /// <summary>Writes a file for each person and each of the first clips.</summary>
    protected void WriteEach(int clips, Func<int, int, string> name)
    {
        foreach (var (person, clip) in Enumerable.Range(0, People.Length * clips).Select(index => (index / clips, index % clips)))
        {
            Folder.Write($"in/{name(person, clip)}.csv", Curve(person, clip));
        }
    }

    private protected StudyReading Consensus(string path, InputOptions options = null) => ReadPath(Folder[path], options, StudyReader.Consensus);

    private protected StudyReading AfterFirstHint(string path, InputOptions options = null) =>
        Consensus(path, Hint(() => Consensus(path, options)).Remedies[0].ApplyTo(options ?? new()));
}
