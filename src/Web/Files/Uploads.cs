using System.Collections.Concurrent;
using Empalign.Analysis.Studies;

namespace Empalign.Web.Files;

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
    /// <param name="cancellation">Ends the copy.</param>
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
