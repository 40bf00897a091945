using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using Empalign.Analysis.Summaries;
using Empalign.Analysis.Tables;

namespace Empalign.Report;

/// <summary>A line of a folder's record of what empalign wrote there. The record has the form that `sha256sum --check` reads.</summary>
internal sealed partial record Checksum(string Name, string Sha256)
{
    /// <summary>Null for what empalign cannot have written.</summary>
    public static Checksum? Of(string path)
    {
        if (!UsersFile.IsPlain(path))
        {
            return null;
        }

        using var file = File.Open(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        return new Checksum(Path.GetFileName(path), Convert.ToHexStringLower(SHA256.HashData(file)));
    }

    /// <summary>Null if there is no such file, or it is no record.</summary>
    public static List<Checksum>? ReadAll(string path)
    {
        if (!UsersFile.IsPlain(path))
        {
            return new FileInfo(path) is { Exists: true, LinkTarget: null } ? [] : null;
        }

        var lines = File.ReadLines(path).Select(line => Line().Match(line)).ToList();
        return lines.TrueForAll(line => line.Success) ? lines.ConvertAll(line => new Checksum(line.Groups["name"].Value, line.Groups["hash"].Value)) : null;
    }

    public static byte[] LinesOf(IEnumerable<Checksum> files) => Encoding.UTF8.GetBytes(string.Concat(files.Select(file => $"{file.Sha256}  {file.Name}\n")));

    [GeneratedRegex("^(?<hash>[0-9a-f]{64})  (?<name>.+)$")]
    private static partial Regex Line();
}

/// <summary>What lies under one of empalign's names, but may not be empalign's.</summary>
internal static class UsersFile
{
    private const int LongestHeader = 4096;

    /// <summary>Whether it is a file with something in it, and no link. A pipe, whose reading would never end, counts as empty.</summary>
    public static bool IsPlain(string path) => new FileInfo(path) is { Exists: true, LinkTarget: null, Length: > 0 };

    /// <summary>Whether it has the name of a table, and every column that the table always has.</summary>
    public static bool LooksLikeTable(string path)
    {
        if (TableCatalog.All.FirstOrDefault(table => table.FileName == Path.GetFileName(path)) is not { } table || !IsPlain(path))
        {
            return false;
        }

        var titles = Beginning(path, LongestHeader).Split('\n')[0].Split([',', ';', '\t', '"', '\r']);
        return table.ColumnsFor(new TableShape()).All(column => titles.Contains(column.Title));
    }

    public static string Beginning(string path, int mostCharacters)
    {
        using var reader = new StreamReader(File.Open(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete));
        var characters = new char[mostCharacters];
        return new string(characters, 0, reader.ReadBlock(characters));
    }

    /// <summary>Renames raters.csv to the first of raters.kept-1.csv, raters.kept-2.csv and so on that is free, and returns the warning.</summary>
    public static string MoveAside(string path)
    {
        var names = Enumerable.Range(1, int.MaxValue).Select(number => Path.ChangeExtension(path, $"kept-{number}{Path.GetExtension(path)}"));
        var aside = names.First(name => !Path.Exists(name));

        // This moves files, folders and links alike, and replaces nothing.
        Directory.Move(path, aside);
        return $"{path} was not written by empalign, or has been changed since. It is kept as {Path.GetFileName(aside)}.";
    }
}
