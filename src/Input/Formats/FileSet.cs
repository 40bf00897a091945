using System.IO.Enumeration;
using Empalign.Analysis.Studies;
using Empalign.Input.Cells;

namespace Empalign.Input.Formats;

/// <summary>The files that a path, a folder or a glob stands for.</summary>
/// <param name="Source">As the user typed it.</param>
/// <param name="Paths">In <see cref="NameOrder"/>.</param>
/// <param name="IsCollection">Whether it is a folder or a glob, where file names carry meaning.</param>
internal sealed record FileSet(string Source, IReadOnlyList<string> Paths, bool IsCollection)
{
    /// <summary>Ends the descent where links make a loop.</summary>
    private const int DeepestFolder = 8;

    private static readonly string[] TableExtensions = [".csv", ".tsv", ".txt", ".tab", ".dat", ".xlsx", ".xlsm", ".xls"];
    private static readonly string[] JsonExtensions = [".json", ".jsonl", ".ndjson"];

    /// <summary>The endings of the files that can be read. Each may be followed by .gz.</summary>
    public static IReadOnlyList<string> Extensions { get; } = [.. TableExtensions, .. JsonExtensions];

    /// <param name="source">A file, a folder or a glob.</param>
    /// <param name="folderCount">How many levels of folders --names spans.</param>
    /// <param name="findings">Told of what is left out.</param>
    public static FileSet Find(string source, int folderCount, Findings findings)
    {
        if (File.Exists(source))
        {
            return new(source, [source], IsCollection: false);
        }

        var isFolder = Directory.Exists(source);
        if (!isFolder && !HasWildcard(source))
        {
            throw new UnreadableException(source.Length == 0 ? "''" : source, "there is no such file or folder.");
        }

        if (isFolder && BidsRecordings(source) is { Count: > 0 } recordings)
        {
            return new(source, [.. recordings.Order(NameOrder.Instance)], IsCollection: true);
        }

        List<string> paths = [];
        foreach (var isWanted in Preferences(isFolder ? "" : Path.GetExtension(source)))
        {
            var search = new Search(isWanted, findings);
            paths = [.. (isFolder ? search.InFolder(source, folderCount, 0) : search.Glob(source)).Distinct().Order(NameOrder.Instance)];
            if (paths.Exists(isWanted))
            {
                WarnOfOthers(source, paths.FindAll(path => !isWanted(path) && !Bids.IsRecording(Path.ChangeExtension(path, ".tsv.gz"))), findings);
                return new(source, paths.FindAll(isWanted), IsCollection: true);
            }
        }

        var endings = Phrase.List(Extensions.Append(".gz"), most: 20);
        var noTable = $"the folder holds no file that ends in any of {endings}. For others give a glob, such as \"ratings/*.log\".";
        throw paths.Select(ForeignFile.ByName).FirstOrDefault(refusal => refusal is not null) ?? new(source, isFolder ? noTable : "no file matches.");
    }

    public static bool CouldBeRead(string path) => IsTable(LooseName.Unpacked(path)) || IsJson(path);

    public static bool IsJson(string path) => JsonExtensions.Contains(Path.GetExtension(LooseName.Unpacked(path)), StringComparer.OrdinalIgnoreCase);

    /// <summary>Lets the targets' file lie in the perceivers' folder.</summary>
    public FileSet Without(FileSet other)
    {
        var taken = other.Paths.ToLookup(DiskPath.NameKey);
        var rest = Paths.Where(path => !taken[DiskPath.NameKey(path)].Any(namesake => DiskPath.AreSame(path, namesake))).ToList();
        return rest.Count == 0 ? this : this with { Paths = rest };
    }

    private static bool HasWildcard(string text) => text.AsSpan().ContainsAny('*', '?');

    private static bool IsTable(string path) => TableExtensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);

    /// <summary>Which files to read, given the extension of a glob. Beside tables, JSON is as likely to be settings, and gzip a backup.</summary>
    private static Predicate<string>[] Preferences(string extension) => extension switch
    {
        // A glob that spells out an extension, such as *.log, has chosen its files, and *.csv* takes the packed ones too.
        { Length: > 1 } when !HasWildcard(extension) => [_ => true],
        { Length: > 2 } => [CouldBeRead],
        _ => [IsTable, path => IsTable(LooseName.Unpacked(path)), IsJson],
    };

    /// <summary>None if the folder holds tables that may be the ratings.</summary>
    private static List<string> BidsRecordings(string folder)
    {
        var files = Bids.Files(folder).ToList();
        return files.Exists(path => IsTable(path) && !Bids.IsMetadata(path)) ? [] : Bids.Recordings(files);
    }

    private static void WarnOfOthers(string source, List<string> others, Findings findings)
    {
        if (others.Count > 0)
        {
            var names = Phrase.Names(others.Select(path => Path.GetFileName(path)).Order(NameOrder.Instance));
            var advice = others.Exists(CouldBeRead) ? " To choose the files, give a glob such as \"ratings/*.csv*\"." : "";
            findings.Warn(Severity.Omission, source, $"files of other kinds than the ratings' were left out: {names}.{advice}");
        }
    }

    /// <summary>Without what operating systems and Excel leave behind.</summary>
    private static List<string> Entries(string folder) =>
    [
        .. Directory.EnumerateFileSystemEntries(folder.Length == 0 ? "." : folder).Select(path => Path.GetFileName(path))
            .Where(name => !name.StartsWith('.') && !name.StartsWith("~$", StringComparison.Ordinal))
            .Where(name => name is not ("__MACOSX" or "Thumbs.db" or "desktop.ini"))
            .Order(NameOrder.Instance).Select(name => Path.Combine(folder, name)),
    ];

    private static bool Matches(string glob, string name) => FileSystemName.MatchesSimpleExpression(Accents.Compose(glob), Accents.Compose(name));

    private static IEnumerable<string> WithSubfolders(string folder, int depth) =>
        Entries(folder).Where(path => depth < DeepestFolder && Directory.Exists(path)).SelectMany(path => WithSubfolders(path, depth + 1)).Prepend(folder);

    private sealed class Search(Predicate<string> isWanted, Findings findings)
    {
        /// <summary>A subfolder beside the ratings may hold pilots or exclusions, so it is read only where --names reaches into it.</summary>
        public List<string> InFolder(string folder, int folderCount, int depth)
        {
            var entries = Entries(folder).ToLookup(Directory.Exists);
            var files = entries[false].ToList();
            var descend = depth < DeepestFolder && (depth < folderCount || !files.Exists(isWanted));
            foreach (var subfolder in entries[true])
            {
                if (descend)
                {
                    files.AddRange(InFolder(subfolder, folderCount, depth + 1));
                }
                else
                {
                    findings.Warn(Severity.Omission, subfolder, "this subfolder was left out. To read it, give a glob with **.");
                }
            }

            return files;
        }

        public IEnumerable<string> Glob(string glob)
        {
            char[] slashes = ['/', Path.DirectorySeparatorChar];
            var fixedLength = glob.LastIndexOfAny(slashes, glob.AsSpan().IndexOfAny('*', '?')) + 1;
            IEnumerable<string> matches = [glob[..fixedLength]];
            foreach (var segment in glob[fixedLength..].Split(slashes, StringSplitOptions.RemoveEmptyEntries))
            {
                var folders = matches.Where(path => path.Length == 0 || Directory.Exists(path));
                matches = segment == "**" ? folders.SelectMany(folder => WithSubfolders(folder, 0))
                    : folders.SelectMany(Entries).Where(path => Matches(segment, Path.GetFileName(path)));
            }

            return matches.Where(Path.Exists).SelectMany(path => Directory.Exists(path) ? InFolder(path, DeepestFolder, 0) : [path]);
        }
    }
}
