using System.IO.Compression;
using System.Text;

namespace Empalign.Input.Formats;

/// <summary>
/// Excel's "Strict Open XML" differs from the usual xlsx, for our purposes, only in its namespaces.
/// The library that reads workbooks knows the usual ones, so it is given a copy that has those.
/// </summary>
internal static class StrictWorkbook
{
    private const string Relations = "xl/_rels/workbook.xml.rels";
    private const string StrictRoot = "http://purl.oclc.org/ooxml/";

    /// <summary>Null if the file is no strict workbook. Takes one whose unpacked size has been checked.</summary>
    public static byte[]? Convert(ZipArchive archive)
    {
        if (archive.GetEntry(Relations) is not { } relations || !TextOf(relations).Contains(StrictRoot, StringComparison.Ordinal))
        {
            return null;
        }

        using var copy = new MemoryStream();
        using (var converted = new ZipArchive(copy, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (var entry in archive.Entries.Where(entry => Path.GetExtension(entry.Name) is ".xml" or ".rels"))
            {
                using var writer = new StreamWriter(converted.CreateEntry(entry.FullName, CompressionLevel.Fastest).Open());
                writer.Write(new StringBuilder(TextOf(entry))
                    .Replace(StrictRoot + "spreadsheetml/main", "http://schemas.openxmlformats.org/spreadsheetml/2006/main")
                    .Replace(StrictRoot + "officeDocument/relationships", "http://schemas.openxmlformats.org/officeDocument/2006/relationships"));
            }
        }

        return copy.ToArray();
    }

    private static string TextOf(ZipArchiveEntry entry)
    {
        using var reader = new StreamReader(entry.Open());
        return reader.ReadToEnd();
    }
}
