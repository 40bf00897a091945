using System.Globalization;
using System.IO.Compression;
using System.Security;

namespace Empalign.Input.Tests;

/// <summary>Writes minimal workbooks.</summary>
internal static class Xlsx
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    private static readonly string[] Formats = ["General", "mm:ss.0", "[h]:mm:ss.000", "000", "d-mmm"];

    /// <summary>A number with one of <see cref="Formats"/>.</summary>
    public sealed record Styled(double Value, string Format);

    /// <summary>The cells of plain CSV, with numbers stored as numbers.</summary>
    public static object[][] Cells(string csv) =>
        [.. csv.TrimEnd('\n').Split('\n').Select(
            line => line.Split(',').Select(cell => double.TryParse(cell, CultureInfo.InvariantCulture, out var number) ? number : (object)cell).ToArray())];

    public static string Write(string path, params (string Name, object[][] Rows)[] sheets) =>
        WriteXml(path, [.. sheets.Select(sheet => (sheet.Name, string.Concat(sheet.Rows.Select(Row))))]);

    public static string WriteXml(string path, params (string Name, string Rows)[] sheets)
    {
        using var archive = ZipFile.Open(path, ZipArchiveMode.Create);
        var names = EachSheet(i => $"<sheet name='{sheets[i].Name}' sheetId='{i + 1}' r:id='r{i}'/>");
        var links = EachSheet(i => $"<Relationship Id='r{i}' Type='{Relations}/worksheet' Target='worksheets/sheet{i}.xml'/>");
        var formats = string.Concat(Formats.Select((format, i) => $"<numFmt numFmtId='{164 + i}' formatCode='{format}'/>"));
        var styles = string.Concat(Formats.Select((_, i) => $"<xf numFmtId='{164 + i}' applyNumberFormat='1'/>"));
        Add("xl/workbook.xml", $"<workbook xmlns='{Main}' xmlns:r='{Relations}'><sheets>{names}</sheets></workbook>");
        Add("xl/_rels/workbook.xml.rels", $"<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>{links}</Relationships>");
        Add("xl/styles.xml", $"<styleSheet xmlns='{Main}'><numFmts>{formats}</numFmts><cellXfs>{styles}</cellXfs></styleSheet>");
        for (var i = 0; i < sheets.Length; i++)
        {
            Add($"xl/worksheets/sheet{i}.xml", $"<worksheet xmlns='{Main}'><sheetData>{sheets[i].Rows}</sheetData></worksheet>");
        }

        return path;

        string EachSheet(Func<int, string> xml) => string.Concat(Enumerable.Range(0, sheets.Length).Select(xml));

        void Add(string name, string xml)
        {
            using var writer = new StreamWriter(archive.CreateEntry(name).Open());
            writer.Write(xml);
        }
    }

    private static string Letters(int column) => (column < 26 ? "" : Letters((column / 26) - 1)) + (char)('A' + (column % 26));

    private static string Row(object[] cells, int index) =>
        $"<row r='{index + 1}'>" + string.Concat(cells.Select((cell, column) => $"<c r='{Letters(column)}{index + 1}'" + cell switch
        {
            double number => $"><v>{number:R}</v></c>",
            Styled styled => $" s='{Array.IndexOf(Formats, styled.Format)}'><v>{styled.Value:R}</v></c>",
            "" => "/>",
            "#N/A" or "#DIV/0!" => $" t='e'><v>{cell}</v></c>",
            _ => $" t='inlineStr'><is><t>{SecurityElement.Escape((string)cell)}</t></is></c>",
        })) + "</row>";
}
