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

        // A glob that spells out an extension, such as *.log, has chosen its files.
        var chosen = !isFolder && Path.GetExtension(source) is { Length: > 1 } extension && !HasWildcard(extension);
        var paths = isFolder ? InFolder(source, folderCount, 0, findings) : Glob(source, findings);
        var found = paths.Distinct().ToLookup(path => chosen || IsTable(path));
        if (!found[true].Any())
        {
            var noTable = $"the folder holds no file that ends in any of {Phrase.List(TableExtensions)}. For others give a glob, such as \"ratings/*.log\".";
            throw new UnreadableException(source, isFolder ? noTable : "no file matches.");
        }

        if (found[false].Any())
        {
            var names = found[false].Select(path => Path.GetFileName(path)).Order(NameOrder.Instance);
            findings.Warn(source, $"files that are not CSV, TSV or Excel were left out: {Phrase.Names(names)}.");
        }

        return new(source, [.. found[true].Order(NameOrder.Instance)], IsCollection: true);
    }

    /// <summary>Lets the targets' file lie in the perceivers' folder.</summary>
    public FileSet Without(FileSet other)
    {
        var taken = other.Paths.ToLookup(DiskPath.NameKey);
        var rest = Paths.Where(path => !taken[DiskPath.NameKey(path)].Any(namesake => DiskPath.AreSame(path, namesake))).ToList();
        return rest.Count == 0 ? this : this with { Paths = rest };
    }

    private static bool HasWildcard(string text) => text.AsSpan().ContainsAny('*', '?');

    private static bool IsTable(string path) => TableExtensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);

    /// <summary>Without what operating systems and Excel leave behind.</summary>
    private static List<string> Entries(string folder) =>
    [
        .. Directory.EnumerateFileSystemEntries(folder.Length == 0 ? "." : folder).Select(path => Path.GetFileName(path))
            .Where(name => !name.StartsWith('.') && !name.StartsWith("~$", StringComparison.Ordinal))
            .Where(name => name is not ("__MACOSX" or "Thumbs.db" or "desktop.ini"))
            .Order(NameOrder.Instance).Select(name => Path.Combine(folder, name)),
    ];

    /// <summary>A subfolder beside the ratings may hold pilots or exclusions, so it is read only where --names reaches into it.</summary>
    private static List<string> InFolder(string folder, int folderCount, int depth, Findings findings)
    {
        var entries = Entries(folder).ToLookup(Directory.Exists);
        var files = entries[false].ToList();
        var descend = depth < DeepestFolder && (depth < folderCount || !files.Exists(IsTable));
        foreach (var subfolder in entries[true])
        {
            if (descend)
            {
                files.AddRange(InFolder(subfolder, folderCount, depth + 1, findings));
            }
            else
            {
                findings.Warn(subfolder, "this subfolder was left out. To read it, give a glob with **.");
            }
        }

        return files;
    }

    private static IEnumerable<string> Glob(string glob, Findings findings)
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

        return matches.Where(Path.Exists).SelectMany(path => Directory.Exists(path) ? InFolder(path, DeepestFolder, 0, findings) : [path]);
    }

    private static bool Matches(string glob, string name) => FileSystemName.MatchesSimpleExpression(Accents.Compose(glob), Accents.Compose(name));

    private static IEnumerable<string> WithSubfolders(string folder, int depth) =>
        Entries(folder).Where(path => depth < DeepestFolder && Directory.Exists(path)).SelectMany(path => WithSubfolders(path, depth + 1)).Prepend(folder);
}
