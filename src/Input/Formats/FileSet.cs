using System.IO.Enumeration;
using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Flags;

namespace Empalign.Input.Formats;

/// <summary>
/// The files that a path, a folder or a glob stands for.
/// They are in <see cref="NameOrder"/>. A folder or a glob is a collection, whose names carry meaning.
/// </summary>
internal sealed record FileSet(string Source, IReadOnlyList<string> Paths, bool IsCollection)
{
    private static readonly string[] TableExtensions = [".csv", ".tsv", ".txt", ".tab", ".dat", ".xlsx", ".xlsm", ".xls"];
    private static readonly string[] JsonExtensions = [".json", ".jsonl", ".ndjson"];

    /// <summary>The endings of the files that can be read. Each may be followed by .gz.</summary>
    public static IReadOnlyList<string> Extensions { get; } = [.. TableExtensions, .. JsonExtensions];

    /// <summary>The values of --recording for the kinds of BIDS file that could be read in place of these, the likeliest first.</summary>
    public IReadOnlyList<Remedy> OtherKinds => Kinds?.OffersBeside(Paths) ?? [];

    /// <summary>The values of --recording that each leave one <c>acq-</c> label of these BIDS files, if they have several.</summary>
    public IEnumerable<Remedy> Acquisitions => Kinds?.OffersAmong(Paths) ?? [];

    private BidsKinds? Kinds { get; init; }

    /// <summary>Takes a file, a folder or a glob, and tells the findings of what is left out.</summary>
    public static FileSet Find(string source, string role, ReadingRules rules, Findings findings)
    {
        var names = role == FileRole.Targets ? rules.TargetNames ?? rules.Names : rules.Names;
        var dataSet = Directory.Exists(source) ? FileSearch.InDataSet(source) : new();
        var kinds = new BidsKinds(source, dataSet.Files, role, rules, names);
        if (kinds.FitsFlag || HoldsOnlyBids(dataSet))
        {
            return Found(dataSet, kinds.ChooseInDataSet(findings));
        }

        var (search, wanted) = Search(source, NamingLevels(names, role, rules));
        kinds = new BidsKinds(source, search.Files.Union(dataSet.Files), role, rules, names);
        WarnOfRest(source, search, unwanted: kinds.FitsFlag ? [] : search.Files.Except(wanted), findings);
        return Found(search, kinds.ChooseAmong(wanted, findings));

        FileSet Found(FileSearch given, List<string> paths)
        {
            findings.Unused.AddRange(Ledger(role, given, paths, kinds));
            return new(source, [.. paths.Order(NameOrder.Instance)], IsCollection: !File.Exists(source)) { Kinds = kinds };
        }
    }

    /// <summary>A value of --recording for both sides may be of use to only one, so it is judged once both have been found.</summary>
    public static void CheckRecordingFlag(ReadingRules rules, Findings findings, params IEnumerable<FileSet?> sides) =>
        BidsKinds.CheckSharedFlag(rules, [.. sides.Select(side => side?.Kinds).OfType<BidsKinds>()], findings);

    public static bool CouldBeRead(string path) => IsTable(LooseName.Unpacked(path)) || IsJson(path);

    public static bool IsJson(string path) => JsonExtensions.Contains(Path.GetExtension(LooseName.Unpacked(path)), StringComparer.OrdinalIgnoreCase);

    public static bool IsTable(string path) => TableExtensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);

    /// <summary>Lets the targets' file lie in the perceivers' folder.</summary>
    public FileSet Without(FileSet other)
    {
        // Where one data set serves both sides and the targets lie at its root, every subject's recording is a perceiver's.
        var hasShared = other.Paths.Any(path => BidsFile.Of(path) is { IsShared: true });
        var taken = other.Paths.Where(path => !hasShared || BidsFile.Of(path)?.Subject is null).ToLookup(DiskPath.NameKey);
        var rest = Paths.Where(path => !taken[DiskPath.NameKey(path)].Any(namesake => DiskPath.AreSame(path, namesake))).ToList();
        return rest.Count == 0 ? this : this with { Paths = rest };
    }

    /// <summary>A table that BIDS would not name so may be the ratings.</summary>
    private static bool HoldsOnlyBids(FileSearch dataSet) =>
        dataSet.Files.Any(Bids.IsRecording) && dataSet.Files.Where(IsTable).All(path => Bids.IsMetadata(path) || BidsFile.Of(path) is not null);

    /// <summary>How many levels of folders the flags take names from.</summary>
    private static int NamingLevels(NamePattern? names, string role, ReadingRules rules)
    {
        var usesFolders = rules.Columns.Any(choice => (choice.FileRole ?? role) == role && choice.Origin == Origin.Folder);
        return Math.Max(names?.FolderCount ?? 0, usesFolders ? 1 : 0);
    }

    private static (FileSearch Search, List<string> Wanted) Search(string source, int namingLevels)
    {
        if (File.Exists(source))
        {
            return (new() { Files = { source } }, [source]);
        }

        var isFolder = Directory.Exists(source);
        if (!isFolder && !FileSearch.HasWildcard(source))
        {
            throw new UnreadableException(source.Length == 0 ? "''" : source, "there is no such file or folder.");
        }

        var search = isFolder ? new() : FileSearch.ByGlob(source);
        foreach (var isWanted in Preferences(isFolder ? "" : Path.GetExtension(source)))
        {
            search = isFolder ? FileSearch.InFolder(source, namingLevels, isWanted) : search;
            if (search.Files.Where(isWanted.Invoke).ToList() is { Count: > 0 } wanted)
            {
                RefuseForeign(wanted);
                return (search, wanted);
            }
        }

        var endings = Phrase.List(Extensions.Append(".gz"), most: 20);
        var noTable = $"the folder holds no file that ends in any of {endings}. For others give a glob, such as \"ratings/*.log\".";
        var foreign = search.Files.Order(NameOrder.Instance).Select(ForeignFile.ByName).FirstOrDefault(refusal => refusal is not null);
        throw foreign ?? new(source, isFolder ? noTable : "no file matches.");
    }

    /// <summary>The line of R that converts a file has its name, so a glob of such files would get a message for each.</summary>
    private static void RefuseForeign(List<string> paths)
    {
        var first = paths.Where(path => ForeignFile.ByName(path) is not null && FileBytes.CanBeReadAgain(path)).Min(NameOrder.Instance);
        if (first is not null && ForeignFile.ByContent(new FileBytes(first)) is { } refusal)
        {
            throw refusal;
        }
    }

    /// <summary>Which files to read, given the extension of a glob. Beside tables, JSON is as likely to be settings, and gzip a backup.</summary>
    private static Predicate<string>[] Preferences(string extension) => extension switch
    {
        // A glob that spells out an extension, such as *.log, has chosen its files, and *.csv* takes the packed ones too.
        { Length: > 1 } when !FileSearch.HasWildcard(extension) => [_ => true],
        { Length: > 2 } => [CouldBeRead],
        _ => [IsTable, path => IsTable(LooseName.Unpacked(path)), IsJson],
    };

    private static void WarnOfRest(string source, FileSearch search, IEnumerable<string> unwanted, Findings findings)
    {
        foreach (var folder in search.SkippedFolders.Order(NameOrder.Instance))
        {
            findings.Warn(Severity.Omission, folder, "this subfolder was left out. To read it, give a glob with **.");
        }

        if (unwanted.Where(path => !Bids.IsSidecar(path)).ToList() is { Count: > 0 } others)
        {
            var names = Phrase.Names(others.Select(path => Path.GetFileName(path)).Order(NameOrder.Instance));
            var advice = others.Exists(CouldBeRead) ? " To choose the files, give a glob such as \"ratings/*.csv*\"." : "";
            findings.Warn(Severity.Omission, source, $"files of other kinds than the ratings' were left out: {names}.{advice}");
        }
    }

    private static IEnumerable<Unused> Ledger(string role, FileSearch search, List<string> paths, BidsKinds kinds)
    {
        var rest = search.Files.Except(paths).Except(Bids.SidecarsAmong(search.Files, paths));
        var files = rest.Order(NameOrder.Instance).Select(path =>
            new Unused(role, Bids.IsRecording(path) ? "recording" : "file", path, kinds.WhyUnused(path) ?? "it is of another kind than the ratings' files"));
        var folders = search.SkippedFolders.Order(NameOrder.Instance).Select(path => new Unused(role, "folder", path, "it is a subfolder beside the ratings"));
        return files.Concat(folders);
    }
}

/// <summary>Lists what lies in a folder or matches a glob, without what operating systems and Excel leave behind.</summary>
internal sealed class FileSearch
{
    /// <summary>Ends the descent where links make a loop.</summary>
    private const int DeepestFolder = 8;

    private static readonly Predicate<string> All = _ => true;
    private static readonly Predicate<string> None = _ => false;

    /// <summary>Which subfolders to enter, of a folder at this depth with these files.</summary>
    private delegate Predicate<string> Descent(int depth, List<string> files);

    public HashSet<string> Files { get; } = [];

    /// <summary>The subfolders that were not entered.</summary>
    public HashSet<string> SkippedFolders { get; } = [];

    public static bool HasWildcard(string text) => text.AsSpan().ContainsAny('*', '?');

    /// <summary>A subfolder beside the ratings may hold pilots or exclusions, so it is entered only within the levels that give names.</summary>
    public static FileSearch InFolder(string folder, int namingLevels, Predicate<string> isWanted) =>
        new FileSearch().Add(folder, 0, (depth, files) => depth < namingLevels || !files.Exists(isWanted) ? All : None);

    /// <summary>The files of a folder and of its subjects' folders, without derivatives or source data.</summary>
    public static FileSearch InDataSet(string folder) =>
        new FileSearch().Add(folder, 0, (depth, _) => depth == 0 ? Bids.IsSubject : depth < Bids.DeepestFolder ? All : None);

    /// <summary>A folder that matches stands for all that is in it.</summary>
    public static FileSearch ByGlob(string glob)
    {
        var search = new FileSearch();
        char[] slashes = ['/', Path.DirectorySeparatorChar];
        var fixedLength = glob.LastIndexOfAny(slashes, glob.AsSpan().IndexOfAny('*', '?')) + 1;
        IEnumerable<string> matches = [glob[..fixedLength]];
        foreach (var segment in glob[fixedLength..].Split(slashes, StringSplitOptions.RemoveEmptyEntries))
        {
            var folders = matches.Where(path => path.Length == 0 || Directory.Exists(path));
            matches = segment == "**"
                ? folders.SelectMany(folder => search.WithSubfolders(folder, 0))
                : folders.SelectMany(folder => Entries(folder, Directory.EnumerateFileSystemEntries)).Where(path => Matches(segment, path));
        }

        foreach (var path in matches.Where(Path.Exists))
        {
            if (Directory.Exists(path))
            {
                search.Add(path, 0, (_, _) => All);
            }
            else
            {
                search.Files.Add(path);
            }
        }

        return search;
    }

    private static bool Matches(string glob, string path) =>
        FileSystemName.MatchesSimpleExpression(Accents.Compose(glob), Accents.Compose(Path.GetFileName(path)));

    private static bool IsLitter(string name) => name is ['.', ..] or ['~', '$', ..] or "__MACOSX" or "Thumbs.db" or "desktop.ini";

    private static List<string> Entries(string folder, Func<string, IEnumerable<string>> list) =>
    [
        .. list(folder.Length == 0 ? "." : folder)
            .Select(path => Path.GetFileName(path))
            .Where(name => !IsLitter(name))
            .Select(name => Path.Combine(folder, name)),
    ];

    private FileSearch Add(string folder, int depth, Descent descent)
    {
        var files = Entries(folder, Directory.EnumerateFiles);
        Files.UnionWith(files);
        foreach (var subfolder in Subfolders(folder, depth, descent(depth, files)))
        {
            Add(subfolder, depth + 1, descent);
        }

        return this;
    }

    private IEnumerable<string> WithSubfolders(string folder, int depth) =>
        Subfolders(folder, depth, All).SelectMany(subfolder => WithSubfolders(subfolder, depth + 1)).Prepend(folder);

    /// <summary>Those to enter. The others are noted.</summary>
    private IEnumerable<string> Subfolders(string folder, int depth, Predicate<string> enters)
    {
        var isEntered = Entries(folder, Directory.EnumerateDirectories).ToLookup(subfolder => depth < DeepestFolder && enters(subfolder));
        SkippedFolders.UnionWith(isEntered[false]);
        return isEntered[true];
    }
}

/// <summary>One file can be reached by many paths: through links, and in any case or composition on the disks of Windows and macOS.</summary>
internal static class DiskPath
{
    /// <summary>What all the paths of one file have in common, short of a link to it under another name.</summary>
    public static string NameKey(string path) => Accents.Compose(Path.GetFileName(path)).ToUpperInvariant();

    /// <summary>Takes two paths that exist.</summary>
    public static bool AreSame(string path, string other)
    {
        if (Path.GetFullPath(path) == Path.GetFullPath(other))
        {
            return true;
        }

        // Resolving lists every folder on the way, which most namesakes can be spared.
        var (file, otherFile) = (new FileInfo(path), new FileInfo(other));
        var couldBeSame = file.LinkTarget is not null || otherFile.LinkTarget is not null || file.LastWriteTimeUtc == otherFile.LastWriteTimeUtc;
        return couldBeSame && Resolve(path) == Resolve(other);
    }

    /// <summary>The full path as the disk spells it, with links followed.</summary>
    public static string Resolve(string path)
    {
        var full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (Path.GetDirectoryName(full) is not { } parent)
        {
            return full.ToUpperInvariant();
        }

        try
        {
            var spelled = SpellingIn(Resolve(parent), Path.GetFileName(full));
            FileSystemInfo entry = Directory.Exists(spelled) ? new DirectoryInfo(spelled) : new FileInfo(spelled);
            return entry.ResolveLinkTarget(returnFinalTarget: true) is { Exists: true } target ? Resolve(target.FullName) : spelled;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // A folder that may be passed through but not listed.
            return full;
        }
    }

    /// <summary>On a disk that heeds case, a name that exists is listed just as it was given.</summary>
    private static string SpellingIn(string folder, string name)
    {
        var alike = Directory.EnumerateFileSystemEntries(folder).Where(entry => NameKey(entry) == NameKey(name)).ToList();
        return alike.Find(entry => Path.GetFileName(entry) == name) ?? alike.FirstOrDefault(Path.Combine(folder, name));
    }
}
