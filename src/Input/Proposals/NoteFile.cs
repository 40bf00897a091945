using Empalign.Input.Cells;
using Empalign.Input.Formats;

namespace Empalign.Input.Proposals;

/// <summary>Tells the notes that lie in a folder of ratings from the ratings.</summary>
internal static class NoteFile
{
    private const int FewestWords = 4;

    private static readonly HashSet<string> WholeNames = ["readme", "license", "licence", "notes", "codebook"];
    private static readonly HashSet<string> Words = [.. WholeNames, "note", "todo", "memo", "comments", "changelog", "instructions"];

    /// <summary>Whether the name alone says so, whatever the file holds.</summary>
    public static bool IsNamedAsOne(string path) => WholeNames.Contains(LooseName.OfFile(path).ToLowerInvariant());

    /// <summary>Whether it has no table of numbers, and holds sentences or has a word such as "notes" in its name.</summary>
    public static bool LooksLikeOne(Table table)
    {
        var isNamedSo = HeaderWords.Words(LooseName.OfFile(table.Path)).Exists(Words.Contains);
        if ((!isNamedSo && HasColumnOfNumbers(table)) || table.Head.Any(IsRatingsHeader))
        {
            return false;
        }

        var rows = table.Head.Select(row => row.Cells.SelectMany(cell => cell.Split(' ', StringSplitOptions.RemoveEmptyEntries)).ToList()).ToList();
        var dataRows = rows.Count(words => 2 * words.Count(TimeSyntax.IsNumberOrTime) >= words.Count);
        return isNamedSo ? 2 * dataRows <= rows.Count : dataRows == 0 && table.Head.Any(row => IsSentence(row, table));
    }

    private static bool IsRatingsHeader(HeadRow row)
    {
        var roles = row.Cells.Select(cell => HeaderWords.Meaning(cell)?.Role).ToList();
        return roles.Contains(ColumnRole.Time) && roles.Contains(ColumnRole.Rating);
    }

    private static bool HasColumnOfNumbers(Table table)
    {
        var numberCells = table.Head.SelectMany(row => row.Cells.Index()).Where(cell => TimeSyntax.IsNumberOrTime(cell.Item));
        return numberCells.CountBy(cell => cell.Index).Any(column => column.Value > 1 && 2 * column.Value >= table.Head.Count);
    }

    private static bool IsSentence(HeadRow row, Table table) =>
        table.Separator == ' ' ? row.FilledCount >= FewestWords : row.Cells.Any(cell => cell.Count(character => character == ' ') >= FewestWords - 1);
}
