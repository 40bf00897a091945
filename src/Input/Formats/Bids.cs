using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Flags;

namespace Empalign.Input.Formats;

/// <summary>The names and folders of a BIDS data set, as far as its continuous recordings need them.</summary>
internal static class Bids
{
    public const string SubjectPrefix = "sub-";

    /// <summary>A recording lies at most in sub-01/ses-1/beh.</summary>
    public const int DeepestFolder = 3;

    private static readonly string[] MetadataEndings = ["participants.tsv", "_events.tsv", "_scans.tsv", "_sessions.tsv", "README.txt"];

    public static bool IsRecording(string path) =>
        path.EndsWith("_stim.tsv.gz", StringComparison.Ordinal) || path.EndsWith("_physio.tsv.gz", StringComparison.Ordinal);

    public static bool IsSidecar(string path) => Path.GetFileName(path).Split('_')[^1] is "stim.json" or "physio.json";

    public static bool IsMetadata(string path) => MetadataEndings.Any(ending => path.EndsWith(ending, StringComparison.Ordinal));

    public static bool IsSubject(string folder) => Path.GetFileName(folder).StartsWith(SubjectPrefix, StringComparison.Ordinal);

    /// <summary>The subject, task and session in a recording's name. Null for any other file.</summary>
    public static CurveLabel? LabelOf(string path) =>
        IsRecording(path) && new BidsFile(path) is var file ? new(file.Subject, file.Task, file.Label("ses-")) : null;

    /// <summary>
    /// The sidecars that apply to a recording, each overruled by those after it. One applies if it lies in the recording's folder
    /// or above, has its suffix, and has no entity that the recording lacks.
    /// </summary>
    public static IEnumerable<string> Sidecars(string path)
    {
        const int MostEntities = 8;
        var parts = Path.GetFileName(path)[..^".tsv.gz".Length].Split('_');
        var (entities, suffix) = (parts[..^1], parts[^1]);
        var subsets = entities.Length > MostEntities
            ? [entities]
            : Enumerable.Range(0, 1 << entities.Length).Select(mask => entities.Where((_, index) => (mask & (1 << index)) != 0).ToArray());
        var names = subsets.OrderBy(subset => subset.Length).Select(subset => string.Join('_', subset.Append(suffix)) + ".json").ToList();
        return FoldersFromRoot(path).SelectMany(folder => names.Select(name => Path.Join(folder, name))).Where(File.Exists);
    }

    /// <summary>Those of the files whose names make them a sidecar of one of the recordings.</summary>
    public static IEnumerable<string> SidecarsAmong(IEnumerable<string> files, IEnumerable<string> recordings)
    {
        var all = recordings.Where(IsRecording).Select(path => new BidsFile(path)).ToList();
        var bySubject = all.ToLookup(recording => recording.Subject);
        return files.Where(IsSidecar).Select(path => new BidsFile(path)).Where(Applies).Select(sidecar => sidecar.Path);

        bool Applies(BidsFile sidecar) => (sidecar.Subject is null ? all : bySubject[sidecar.Subject]).Any(each => sidecar.Parts.All(each.Parts.Contains));
    }

    /// <summary>The root holds the subject's folder. A recording that lies in none has only its own folder.</summary>
    private static List<string> FoldersFromRoot(string path)
    {
        List<string> folders = [Path.GetDirectoryName(Path.GetFullPath(path))!];
        while (folders.Count <= DeepestFolder && Path.GetDirectoryName(folders[0]) is { } parent)
        {
            folders.Insert(0, parent);
            if (IsSubject(folders[1]))
            {
                return folders;
            }
        }

        return [folders[^1]];
    }
}

/// <summary>A file's name as BIDS builds it: entities such as <c>task-film</c>, and then a suffix such as <c>stim</c>.</summary>
internal sealed class BidsFile(string path)
{
    /// <summary>These say whose rating of what a file holds. The rest of its name is its kind.</summary>
    private static readonly string[] IdentifyingKeys = [Bids.SubjectPrefix, "ses-", "task-", "run-"];

    public string Path => path;

    public string[] Parts { get; } = LooseName.OfFile(path).Split('_');

    public string Suffix => Parts[^1];

    public string? Subject => Label(Bids.SubjectPrefix);

    public string? Task => Label("task-");

    /// <summary>Files that differ in this hold different signals. Those that differ only in <c>acq-</c> hold one, taken with other equipment.</summary>
    public (string? Label, string Suffix) Signal => (Label("recording-"), Suffix);

    /// <summary>Such as <c>recording-Fear_stim</c>.</summary>
    public string Kind => string.Join('_', KindParts);

    public bool IsRecording => Bids.IsRecording(path);

    /// <summary>Whether it is a recording that belongs to a task, and to no subject. A name such as p01_task-film_stim may still be somebody's.</summary>
    public bool IsShared => IsRecording && Subject is null && Parts[0].Split('-')[0] is "ses" or "task" or "acq" or "run" or "recording" or "stim" or "physio";

    private IEnumerable<string> KindParts => Parts.Where(part => !IdentifyingKeys.Any(key => part.StartsWith(key, StringComparison.Ordinal)));

    /// <summary>Null unless it is a recording, or a table of a subject or a task.</summary>
    public static BidsFile? Of(string path)
    {
        if (!LooseName.Unpacked(path).EndsWith(".tsv", StringComparison.Ordinal))
        {
            return null;
        }

        var file = new BidsFile(path);
        var isWellFormed = file.Parts.SkipLast(1).All(part => part.Contains('-')) && !file.Suffix.Contains('-');
        return file.IsRecording || (isWellFormed && (file.Subject ?? file.Task) is not null) ? file : null;
    }

    public string? Label(string key) => Array.Find(Parts, part => part.Length > key.Length && part.StartsWith(key, StringComparison.Ordinal))?[key.Length..];

    /// <summary>Takes a value of --recording. A bare label must be one of the kind's, since a task may be called Fear too.</summary>
    public bool Fits(string kind)
    {
        var words = Parts.Concat(KindParts.Select(part => part.Split('-', 2)[^1]));
        return Accents.Compose(kind).Split('_', StringSplitOptions.TrimEntries).All(word => words.Contains(word, StringComparer.OrdinalIgnoreCase));
    }
}

/// <summary>What the sidecars of a BIDS continuous recording say of it. The recording itself has no header and no times.</summary>
internal sealed record Recording(double RateHz, double StartSeconds, string[] Columns, IReadOnlyList<FileBytes> Sidecars)
{
    private const int MostSidecarBytes = 4 << 20;

    /// <summary>Null if the file is no recording, or has no sidecar.</summary>
    public static Recording? Of(string path)
    {
        if (!Bids.IsRecording(path) || Bids.Sidecars(path).Select(sidecar => new FileBytes(sidecar)).ToList() is not [.., var nearest] sidecars)
        {
            return null;
        }

        var fields = new Dictionary<string, JsonElement>();
        foreach (var (name, value) in sidecars.SelectMany(FieldsOf))
        {
            fields[name] = value;
        }

        var rate = NumberOf(fields.GetValueOrDefault("SamplingFrequency"));
        var start = fields.TryGetValue("StartTime", out var given) ? NumberOf(given) : 0;
        var columns = fields.GetValueOrDefault("Columns") is { ValueKind: JsonValueKind.Array } list ? list.EnumerateArray().ToList() : [];
        Require(ReadingRules.IsUsable(rate), "SamplingFrequency, as a positive number");
        Require(Math.Abs(start) < InputLimits.Magnitude, "StartTime, as a number of seconds");
        Require(columns.Count > 0 && columns.TrueForAll(column => column.ValueKind == JsonValueKind.String), "Columns, as a list of names");

        // GetString would throw at half a surrogate pair.
        return new(rate, start, [.. columns.Select(column => Regex.Unescape(column.GetRawText()[1..^1]))], sidecars);

        void Require(bool holds, string field)
        {
            if (!holds)
            {
                throw new UnreadableException(nearest.Path, $"this sidecar, or one that it inherits from, must give {field}.");
            }
        }
    }

    public RowReader WithHeader(RowReader rows) => new HeadedRows(rows, Columns);

    private static double NumberOf(JsonElement value) => value.ValueKind == JsonValueKind.Number && value.TryGetDouble(out var number) ? number : double.NaN;

    private static List<(string Name, JsonElement Value)> FieldsOf(FileBytes sidecar)
    {
        if (sidecar.Length > MostSidecarBytes)
        {
            throw new UnreadableException(sidecar.Path, $"the sidecar is larger than the limit of {MostSidecarBytes >> 20} MB.");
        }

        try
        {
            using var text = new StreamReader(sidecar.Open());
            var root = JsonElement.Parse(text.ReadToEnd(), new JsonDocumentOptions { AllowTrailingCommas = true });
            return [.. root.EnumerateObject().Select(field => (field.Name, field.Value))];
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw new UnreadableException(sidecar.Path, $"the sidecar is no JSON object. {Phrase.Printable(error.Message)}");
        }
    }

    /// <summary>The columns' names as row 0, and then the file's rows.</summary>
    private sealed class HeadedRows(RowReader rows, string[] columns) : RowReader
    {
        private int _slot = -2;

        public override long Number => IsHeader ? 0 : rows.Number;

        public override int Count => IsHeader ? columns.Length : rows.Count;

        public override int? Slot => _slot;

        private bool IsHeader => _slot < 0;

        public override bool Read()
        {
            if (++_slot < 0)
            {
                return true;
            }

            // Some labs keep a header, against the standard.
            return rows.Read() && (_slot > 0 || !rows.Texts().SequenceEqual(columns) || rows.Read());
        }

        public override ReadOnlySpan<byte> Bytes(int column) =>
            IsHeader ? Encoding.UTF8.GetBytes(columns.ElementAtOrDefault(column) ?? "") : rows.Bytes(column);

        public override bool IsStoredNumber(int column) => !Bytes(column).Contains((byte)',');

        public override void Dispose() => rows.Dispose();
    }
}
