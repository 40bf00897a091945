using Empalign.Analysis.Studies;
using Empalign.Input.Formats;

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
        var tables = new DirectoryInfo(".").EnumerateFiles().Where(file => FileSet.CouldBeRead(file.Name));
        var names = Names(tables).Concat(Folders().Where(name => !isLeftOut(name))).Take(MostEntries);
        return names.Select(name => name.StartsWith('-') || name == "consensus" ? $"./{name}" : name);
    }

    private static IEnumerable<string> Names(IEnumerable<FileSystemInfo> entries) =>
        entries.Where(entry => !entry.Attributes.HasFlag(FileAttributes.Hidden)).Select(entry => entry.Name).Order(NameOrder.Instance);
}
