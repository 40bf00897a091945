using System.IO.Enumeration;
using Empalign.Input.Cells;

namespace Empalign.Input.Formats;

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
