using Empalign.Input.Cells;

namespace Empalign.Input.Formats;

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
