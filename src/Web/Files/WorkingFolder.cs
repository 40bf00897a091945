using System.Collections.Concurrent;
using Empalign.Analysis.Studies;
using Empalign.Engine.Checking;

namespace Empalign.Web.Files;

/// <summary>The process's current directory. Paths are relative to it, so that they are recorded as a pasted command would record them.</summary>
internal static class WorkingFolder
{
    private const int MostEntries = 500;

    private static readonly Lock Creating = new();

    /// <summary>The first of prefix-1, prefix-2 and so on that is not taken.</summary>
    public static string NextName(string prefix) => Enumerable.Range(1, int.MaxValue).Select(number => $"{prefix}-{number}").First(name => !Path.Exists(name));

    public static string CreateNext(string prefix)
    {
        lock (Creating)
        {
            return Directory.CreateDirectory(NextName(prefix)).Name;
        }
    }

    /// <summary>The names of the folders directly inside.</summary>
    public static IEnumerable<string> Folders() => Names(new DirectoryInfo(".").EnumerateDirectories());

    /// <summary>The tables and folders directly inside, as values for a flag.</summary>
    public static IEnumerable<string> Sources(Func<string, bool> isLeftOut)
    {
        var tables = new DirectoryInfo(".").EnumerateFiles().Where(file => FilePreview.CouldBeRead(file.Name));
        var names = Names(tables).Concat(Folders().Where(name => !isLeftOut(name))).Take(MostEntries);
        return names.Select(name => name.StartsWith('-') || name is "consensus" or "partner" ? $"./{name}" : name);
    }

    private static IEnumerable<string> Names(IEnumerable<FileSystemInfo> entries) =>
        entries.Where(entry => !entry.Attributes.HasFlag(FileAttributes.Hidden)).Select(entry => entry.Name).Order(NameOrder.Instance);
}

/// <summary>Copies dropped files into the working folder. Each drop gets a new folder, so no upload can replace a file or follow a link.</summary>
internal sealed class Uploads
{
    public const long MostBytes = 2L << 30;

    private readonly ConcurrentBag<string> _folders = [];

    public string CreateFolder()
    {
        var folder = WorkingFolder.CreateNext("input");
        _folders.Add(folder);
        return folder;
    }

    /// <param name="folder">One from <see cref="CreateFolder"/>.</param>
    /// <param name="name">The file's path inside it, with forward slashes.</param>
    /// <param name="content">Is streamed to disk. A file that is cut short is removed.</param>
    public async Task SaveAsync(string folder, string name, Stream content, CancellationToken cancellation)
    {
        var path = PathOf(folder, name);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        var file = new FileStream(path, FileMode.CreateNew, FileAccess.Write);
        try
        {
            await using (file)
            {
                await content.CopyToAsync(file, cancellation);
            }
        }
        catch
        {
            File.Delete(path);
            throw;
        }
    }

    // Windows drops a last dot or space, and takes a backslash for a slash.
    private static bool IsPlainName(string part) =>
        part is [.., not ('.' or ' ')]
        && !part.Any(letter => letter == '\\' || char.IsControl(letter))
        && !part.AsSpan().ContainsAny(Path.GetInvalidFileNameChars());

    private string PathOf(string folder, string name)
    {
        if (!_folders.Contains(folder))
        {
            throw new RefusalException($"{Phrase.Quote(folder)} is not a folder for dropped files.");
        }

        var root = Path.GetFullPath(folder) + Path.DirectorySeparatorChar;
        var path = name.Split('/').All(IsPlainName) ? Path.GetFullPath(root + name) : "";
        return path.StartsWith(root, StringComparison.Ordinal)
            ? path
            : throw new RefusalException($"{Phrase.Quote(name)} cannot be the name of a file here. Rename it, and drop the files again.");
    }
}
