using System.Globalization;
using Empalign.Analysis.Simulation;
using Empalign.Analysis.Studies;
using Empalign.Core.Curves;

namespace Empalign.Benchmarks.Runs;

/// <summary>A temporary folder with synthetic studies to run.</summary>
internal sealed class Workbench : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("empalign-benchmark-");
    private int _studies;

    /// <summary>The flags that replace the last run's output.</summary>
    public string[] Out => ["--out", PathOf("out"), "--overwrite"];

    public string PathOf(string name) => Path.Combine(_folder.FullName, name);

    /// <summary>The command that runs one clip of 108 s, rated every 2 s: curves of 55 samples, and a band of 22 cells at ν = 8.</summary>
    public string[] Clip(int perceivers) => Write(SyntheticStudy.Generate(perceivers, 1, seed: 1).Study.Stimuli[0]);

    /// <summary>The command that runs one long recording, made of clips end to end.</summary>
    public string[] Recording(int perceivers, int clips)
    {
        var parts = SyntheticStudy.Generate(perceivers, clips, seed: 1).Study.Stimuli;
        static Ratings Join(IEnumerable<Ratings> pieces)
        {
            double[] values = [.. pieces.SelectMany(piece => piece.Values)];
            return new Ratings([.. values.Select((_, i) => 2.0 * i)], values);
        }

        return Write(new Stimulus(
            "film",
            Join(parts.Select(part => part.Target)),
            [.. Enumerable.Range(0, perceivers).Select(i => new Response(new RatingKey($"p{i}", parts[0].Name), Join(parts.Select(part => part.Responses[i].Ratings))))]));
    }

    public void Dispose() => _folder.Delete(recursive: true);

    private static IEnumerable<string> Rows(string names, Ratings ratings) =>
        ratings.TimesSeconds.Zip(ratings.Values, (time, value) => string.Create(CultureInfo.InvariantCulture, $"{names},{time},{value}"));

    private string[] Write(Stimulus stimulus)
    {
        string targets = PathOf($"targets{++_studies}.csv"), perceivers = PathOf($"perceivers{_studies}.csv");
        File.WriteAllLines(targets, Rows(stimulus.Name, stimulus.Target).Prepend("stimulus,time,rating"));
        File.WriteAllLines(
            perceivers,
            stimulus.Responses.SelectMany(response => Rows($"{response.Key.Perceiver},{stimulus.Name}", response.Ratings)).Prepend("perceiver,stimulus,time,rating"));
        return ["run", "--targets", targets, "--perceivers", perceivers, .. Out];
    }
}
