using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Flags;

namespace Empalign.Input.Formats;

/// <summary>The files that a path, a folder or a glob stands for.</summary>
/// <param name="Source">As the user typed it.</param>
/// <param name="Paths">In <see cref="NameOrder"/>.</param>
/// <param name="IsCollection">Whether it is a folder or a glob, where file names carry meaning.</param>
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

    /// <param name="source">A file, a folder or a glob.</param>
    /// <param name="role">targets or perceivers.</param>
    /// <param name="rules">The input flags.</param>
    /// <param name="findings">Told of what is left out.</param>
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
