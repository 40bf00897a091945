using Empalign.Input.Cells;
using Empalign.Input.Flags;

namespace Empalign.Input.Formats;

/// <summary>The names and folders of a BIDS data set, as far as its continuous recordings need them.</summary>
internal static class Bids
{
    public const string SubjectPrefix = "sub-";

    /// <summary>A recording lies at most in sub-01/ses-1/beh.</summary>
    private const int DeepestFolder = 3;

    /// <summary>Ratings belong under the first. A data set that has none there may have used the second.</summary>
    private static readonly string[] Endings = ["_stim.tsv.gz", "_physio.tsv.gz"];

    private static readonly string[] MetadataEndings = ["participants.tsv", "_events.tsv", "_scans.tsv", "_sessions.tsv", "README.txt"];

    public static bool IsRecording(string path) => Endings.Any(ending => path.EndsWith(ending, StringComparison.Ordinal));

    public static bool IsMetadata(string path) => MetadataEndings.Any(ending => path.EndsWith(ending, StringComparison.Ordinal));

    /// <summary>The recordings of one kind among these files.</summary>
    public static List<string> Recordings(List<string> paths) =>
        Endings.Select(ending => paths.FindAll(path => path.EndsWith(ending, StringComparison.Ordinal))).FirstOrDefault(found => found.Count > 0) ?? [];

    /// <summary>The files of a folder and of its subjects' folders, without derivatives or source data.</summary>
    public static IEnumerable<string> Files(string folder, int depth = 0)
    {
        var subfolders = Directory.EnumerateDirectories(folder).Where(path => depth < DeepestFolder && (depth > 0 || IsSubject(path)));
        var files = Directory.EnumerateFiles(folder).Where(path => !Path.GetFileName(path).StartsWith('.'));
        return files.Concat(subfolders.SelectMany(path => Files(path, depth + 1)));
    }

    /// <summary>The subject, task and session in a recording's name. Null for any other file.</summary>
    public static CurveLabel? LabelOf(string path)
    {
        return IsRecording(path) ? new(Entity(SubjectPrefix), Entity("task-"), Entity("ses-")) : null;

        string? Entity(string key) =>
            Array.Find(LooseName.OfFile(path).Split('_'), part => part.Length > key.Length && part.StartsWith(key, StringComparison.Ordinal))?[key.Length..];
    }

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

    private static bool IsSubject(string folder) => Path.GetFileName(folder).StartsWith(SubjectPrefix, StringComparison.Ordinal);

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
