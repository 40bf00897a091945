using System.IO.Compression;
using System.Text;

namespace Empalign.Input.Formats;

/// <summary>
/// The library that reads workbooks does not know the namespaces of "Strict Open XML", and takes an error cell for an empty one.
/// It is given a copy with the usual namespaces, in which errors are text.
/// </summary>
internal static class WorkbookCopy
{
    private const string StrictRoot = "http://purl.oclc.org/ooxml/";

    private static readonly (string Old, string New)[] Changes =
    [
        (StrictRoot + "spreadsheetml/main", "http://schemas.openxmlformats.org/spreadsheetml/2006/main"),
        (StrictRoot + "officeDocument/relationships", "http://schemas.openxmlformats.org/officeDocument/2006/relationships"),
        (" t=\"e\"", " t=\"str\""),
        (" t='e'", " t='str'"),
    ];

    /// <summary>Null if the workbook can be read as it is. Takes one whose unpacked size has been checked.</summary>
    public static byte[]? Of(ZipArchive archive)
    {
        var parts = archive.Entries.Where(entry => Path.GetExtension(entry.Name) is ".xml" or ".rels").ToList();
        if (!parts.SelectMany(PiecesOf).Any(piece => Changes.Any(change => piece.Contains(change.Old, StringComparison.Ordinal))))
        {
            return null;
        }

        using var copy = new MemoryStream();
        using (var converted = new ZipArchive(copy, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (var part in parts)
            {
                using var writer = new StreamWriter(converted.CreateEntry(part.FullName, CompressionLevel.Fastest).Open());
                foreach (var piece in PiecesOf(part))
                {
                    writer.Write(Changes.Aggregate(new StringBuilder(piece), (text, change) => text.Replace(change.Old, change.New)));
                }
            }
        }

        return copy.ToArray();
    }

    /// <summary>The text, cut between tags wherever it has any.</summary>
    private static IEnumerable<string> PiecesOf(ZipArchiveEntry part)
    {
        using var reader = new StreamReader(part.Open());
        var buffer = new char[32 << 10];
        var kept = 0;
        while (kept + reader.ReadBlock(buffer, kept, buffer.Length - kept) is > 0 and var length)
        {
            var cut = Array.LastIndexOf(buffer, '>', length - 1) is >= 0 and var last ? last + 1 : length;
            yield return new string(buffer, 0, cut);
            kept = length - cut;
            Array.Copy(buffer, cut, buffer, 0, kept);
        }
    }
}
