using Empalign.Analysis.Studies;
using Empalign.Core.Curves;
using Empalign.Input;
using Empalign.Input.Formats;
using Empalign.Input.Readers;
using Empalign.Report;
using Empalign.Report.Csv;

namespace Empalign.Engine.Checking;

/// <summary>A study's ratings as they were read, in plain long files that give the same study with no flag.</summary>
/// <param name="Targets">The path, or null for a consensus.</param>
/// <param name="Perceivers">The path, or null if the targets were read alone.</param>
internal sealed record TidyFiles(string? Targets, string? Perceivers)
{
    private const string RecordName = "tidy.sha256";
    private const string TargetsName = "targets.csv";
    private const string PerceiversName = "perceivers.csv";

    private static readonly string[] Names = [TargetsName, PerceiversName];

    /// <summary>Returns the check with the files, or with the problem that kept them from being written.</summary>
    public static StudyCheck Write(StudyRequest request, StudyCheck check, string folder, CancellationToken cancellation)
    {
        if (check.Reading is not { Study: var study } reading)
        {
            return check;
        }

        if (Obstacle(request, reading, folder) is { } obstacle)
        {
            return check with { Problems = [.. check.Problems, $"{obstacle} Choose another folder for --tidy."] };
        }

        Directory.CreateDirectory(folder);
        using var output = new OutputFiles(folder) { Names = Names, RecordName = RecordName };
        var targets = study.Stimuli.Concat(reading.Unrated).Select(stimulus => (new[] { stimulus.Name }, stimulus.Target));
        var perceivers = Responses(study).Select(response => (NamesOf(response.Key), response.Ratings));
        var files = new TidyFiles(
            study.Consensus ? null : WriteTable(output, TargetsName, "stimulus", targets),
            request.Perceivers is null ? null : WriteTable(output, PerceiversName, $"perceiver,stimulus{SessionHeader(study)}", perceivers));
        cancellation.ThrowIfCancellationRequested();
        var warnings = output.Publish();
        if (files.DifferenceFrom(study) is { } difference)
        {
            warnings.Add($"The files in {folder} show what was read, but a run on them would not give the same results. {difference}");
        }

        return check with { Tidy = files, Messages = [.. check.Messages, .. warnings.Select(RunMessage.Warning)] };
    }

    private static string? Obstacle(StudyRequest request, StudyReading reading, string folder)
    {
        var inputs = reading.Files.Select(file => file.Path).Concat([request.Targets.Path, request.Perceivers?.Path]).Where(Path.Exists).ToList();
        var present = Names.Select(name => Path.Join(folder, name)).Where(Path.Exists).ToList();
        if (present.Prepend(folder).Where(Path.Exists).FirstOrDefault(path => inputs.Exists(input => DiskPath.AreSame(path, input!))) is { } read)
        {
            return $"{read} is part of the input.";
        }

        var recorded = Checksum.ReadAll(Path.Join(folder, RecordName)) ?? [];
        var foreign = present.Find(path => Checksum.Of(path) is not { } found || !recorded.Contains(found));
        return foreign is null ? null : $"{foreign} would be replaced, but it was not written by --tidy, or has been changed since.";
    }

    private static IEnumerable<Response> Responses(Study study) => study.Stimuli.SelectMany(stimulus => stimulus.Responses);

    private static string[] NamesOf(RatingKey key) => key.Session is null ? [key.Perceiver, key.Stimulus] : [key.Perceiver, key.Stimulus, key.Session];

    /// <summary>A column headed session is read with no flag only if somebody rated the same time of a stimulus twice.</summary>
    private static string SessionHeader(Study study)
    {
        var spansOfPairs =
            from response in Responses(study)
            where response.Ratings.Count > 0
            let times = response.Ratings.TimesSeconds
            group new Stretch(times[0], times[^1]) by (response.Key.Perceiver, response.Key.Stimulus);
        var tellsApart = spansOfPairs.Any(spans => spans.Skip(1).Any(span => span.SecondsShared(spans.First()) > 0));
        return tellsApart ? ",session" : study.HasSessions ? ",perceiver_session" : "";
    }

    /// <summary>Numbers have all their digits, and a curve with no sample keeps its place with one missing rating.</summary>
    private static string WriteTable(OutputFiles output, string name, string headers, IEnumerable<(string[] Names, Ratings Ratings)> curves)
    {
        using var writer = new StreamWriter(output.Create(name), bufferSize: 1 << 16);
        writer.Write($"{headers},time,rating\n");
        foreach (var (names, ratings) in curves)
        {
            var cells = string.Join(',', names.Select(Cell));
            var samples = ratings.TimesSeconds.Zip(ratings.Values, (time, value) => $"{time},{value}");
            foreach (var sample in samples.DefaultIfEmpty("0,NA"))
            {
                writer.Write($"{cells},{sample}\n");
            }
        }

        return Path.Join(output.Folder, name);
    }

    /// <summary>The results' apostrophe would become part of the name. A no-break space keeps a formula text too, and is read as padding.</summary>
    private static string Cell(string name)
    {
        var text = CsvFile.LooksLikeFormula(name) ? $"\u00a0{name}" : name;
        var isPlain = text.All(letter => char.IsLetterOrDigit(letter) || letter is '_' or '-' or '.');
        return isPlain ? text : $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
    }

    private static IEnumerable<(RatingKey Key, Ratings Ratings)> Curves(Study study) =>
        study.Stimuli.Select(stimulus => (new RatingKey("the target", stimulus.Name), stimulus.Target))
            .Concat(Responses(study).Select(response => (response.Key, response.Ratings)));

    /// <summary>Reads the files back, since a cell cannot hold every name: one that came from a file's name may end in a space.</summary>
    private string? DifferenceFrom(Study study)
    {
        try
        {
            var again = Perceivers is null
                ? StudyReader.ReadTargets(Targets!, new InputOptions())
                : StudyReader.Read(Targets ?? StudyReader.Consensus, Perceivers, new InputOptions());
            var found = Curves(again.Study).ToLookup(curve => curve.Key, curve => curve.Ratings);
            var changed = Curves(study).Where(curve => !found[curve.Key].Any(other => AreEqual(curve.Ratings, other))).ToList();
            return changed.Count == 0 ? null : $"These are read otherwise: {Phrase.Names(changed.Select(curve => curve.Key.ToString()))}.";
        }
        catch (InputException refusal)
        {
            return refusal.Problems[0];
        }

        static bool AreEqual(Ratings one, Ratings other) => one.TimesSeconds.SequenceEqual(other.TimesSeconds) && one.Values.SequenceEqual(other.Values);
    }
}
