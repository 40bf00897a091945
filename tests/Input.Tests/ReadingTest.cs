using System.Globalization;
using Empalign.Analysis.Studies;
using Empalign.Core.Curves;

namespace Empalign.Input.Tests;

/// <summary>Writes small files, reads them, and spells the result as text in which equal numbers mean equal bits.</summary>
public abstract class ReadingTest : IDisposable
{
    protected const string Targets = "stimulus,time,rating\nsad,0,1\nsad,0.5,2.5\nsad,1.1,3\njoy,0,4\njoy,0.5,5\n";
    protected const string Perceivers = "perceiver,stimulus,time,rating\np1,sad,0,2\np1,sad,0.5,-3.25\np1,sad,1.1,4\np2,joy,0,6\np2,joy,0.5,7\n";
    protected const string Expected = "joy 0=4 0.5=5 | p2 0=6 0.5=7\nsad 0=1 0.5=2.5 1.1=3 | p1 0=2 0.5=-3.25 1.1=4";
    protected const string BothNames = "{perceiver}_{stimulus}";

    private protected TempFolder Folder { get; } = new();

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected static string Spell(StudyReading reading) => string.Join('\n', reading.Study.Stimuli.Select(Spell));

    private protected static string Refusal(Func<object> read) => string.Join('\n', Assert.Throws<InputException>(read).Problems);

    /// <summary>The first problem, or else the first warning, that has a remedy.</summary>
    private protected static Finding Hint(Func<StudyReading> read)
    {
        try
        {
            return read().Findings.First(finding => finding.Remedies.Count > 0);
        }
        catch (InputException refusal)
        {
            return refusal.Findings.First(finding => finding.Remedies.Count > 0);
        }
    }

    private protected static void AssertWarns(IReadOnlyList<string> warnings, params string[] parts) =>
        Assert.True(warnings.Any(warning => parts.All(warning.Contains)), $"Wanted {string.Join(" + ", parts)} in:\n{string.Join('\n', warnings)}");

    private protected static void AssertMentions(string message, params string[] parts) =>
        Assert.True(parts.All(message.Contains), $"Wanted {string.Join(" + ", parts)} in:\n{message}");

    private protected static string Lines(int count, Func<int, FormattableString> line) =>
        string.Concat(Enumerable.Range(0, count).Select(i => line(i).ToString(CultureInfo.InvariantCulture) + "\n"));

    private protected StudyReading Read(string perceivers, InputOptions? options = null, string targets = Targets) =>
        ReadPath(Folder.Write("perceivers.csv", perceivers), options, targets);

    private protected StudyReading ReadPath(string perceivers, InputOptions? options = null, string targets = Targets) =>
        StudyReader.Read(targets == StudyReader.Consensus ? targets : Folder.Write("targets.csv", targets), perceivers, options ?? new());

    private protected StudyReading ReadBytes(byte[] perceivers, InputOptions? options = null, string targets = Targets)
    {
        File.WriteAllBytes(Folder["perceivers.csv"], perceivers);
        return ReadPath(Folder["perceivers.csv"], options, targets);
    }

    private static string Spell(Stimulus stimulus) =>
        string.Join(" | ",
            stimulus.Responses.Select(response => Spell(Spell(response.Key), response.Ratings)).Prepend(Spell(stimulus.Name, stimulus.Target)));

    private static string Spell(RatingKey key) => key.Session is null ? key.Perceiver : $"{key.Perceiver}@{key.Session}";

    private static string Spell(string name, Ratings ratings) =>
        name + string.Concat(ratings.TimesSeconds.Zip(ratings.Values, (time, value) => string.Create(CultureInfo.InvariantCulture, $" {time:R}={value:R}")));
}
