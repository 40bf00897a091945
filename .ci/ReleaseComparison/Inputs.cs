using System.Globalization;

namespace Empalign.ReleaseComparison;

/// <summary>The synthetic inputs that the commands read besides the fixtures.</summary>
internal static class Inputs
{
    /// <summary>The demo's data may change, so all programs read the first release's. With this seed, one perceiver's spline swings off the scale.</summary>
    public const string DemoCommand = "demo --seed 3 --perceiver-count 40 --methods none --out demo";

    private const int People = 12;

    public static void Write(string work)
    {
        var plain = File.ReadLines(Path.Combine(work, "fixtures/layouts/long/perceivers.csv"));
        File.WriteAllLines(Path.Combine(work, "tiny.csv"), plain.Select(MakeOneCurveTiny));

        var reference = File.ReadLines(Path.Combine(work, "fixtures/reference/study/perceivers.csv"));
        File.WriteAllLines(Path.Combine(work, "sessions.csv"), ["perceiver,session,stimulus,time,rating", .. InSessions(reference.Skip(1))]);
        File.WriteAllLines(Path.Combine(work, "people.csv"), ["perceiver,diagnosis,site,age", .. Enumerable.Range(0, People).Select(Traits)]);
    }

    // Its ratings are so small that its job fails.
    private static string MakeOneCurveTiny(string line) => line.StartsWith("p01,clip1,", StringComparison.Ordinal) ? $"{line}e-160" : line;

    // The perceivers p01 to p24 become twelve people's two sessions. One session and one rating are missing, so that the design is unbalanced.
    private static IEnumerable<string> InSessions(IEnumerable<string> lines) =>
        from line in lines
        where !line.StartsWith("p24,", StringComparison.Ordinal) && !line.StartsWith("p03,clip2,", StringComparison.Ordinal)
        let index = int.Parse(line[1..3], CultureInfo.InvariantCulture) - 1
        select $"person{index % People},{(index < People ? "pre" : "post")}{line[3..]}";

    // No patient is at the third site, so `diagnosis * site` has an empty cell.
    private static string Traits(int person)
    {
        var isPatient = person % 2 == 1;
        var site = person / 2 % (isPatient ? 2 : 3);
        return $"person{person},{(isPatient ? "patient" : "control")},site{site},{20 + (person * 7 % 23)}";
    }
}
