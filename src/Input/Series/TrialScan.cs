using System.Text;
using Empalign.Input.Cells;
using Empalign.Input.Flags;
using Empalign.Input.Formats;

namespace Empalign.Input.Series;

/// <summary>The header of a table whose rows may be trials, and the lists in its first rows.</summary>
internal sealed class TrialScan
{
    private const int MostRows = 5000;
    private const int MostListsPerColumn = 500;
    private const int MostItemsPerColumn = 200_000;

    private readonly Table _table;

    private TrialScan(Table table, HeadRow header, Func<RowReader> open, MissingCodes missing)
    {
        (_table, Header, Open) = (table, header, open);
        Read(missing);
    }

    public HeadRow Header { get; }

    /// <summary>Gives a row for each trial.</summary>
    public Func<RowReader> Open { get; }

    public List<Track> Tracks { get; } = [];

    /// <summary>The first column whose lists hold further lists, if there is one.</summary>
    public int? NestedColumn { get; private set; }

    /// <summary>By column, the first row whose list mixes plain numbers with tuples or records.</summary>
    public Dictionary<int, long> MixedRows { get; } = [];

    public IEnumerable<HeadRow> Body => _table.Head.Where(row => row.Number > Header.Number);

    /// <summary>Null for a table that shows no sign of lists, as nearly all do.</summary>
    public static TrialScan? Of(Table table, MissingCodes missing)
    {
        // An experiment's rating trials may come after hundreds of others, which leave their columns empty.
        var cells = table.Head.SelectMany(row => row.Cells);
        var isSparse = table.Head.Count == Table.HeadRows && 3 * cells.Count(missing.Contains) > cells.Count();
        if (table.Recording is not null || !(isSparse || cells.Any(IsList)))
        {
            return null;
        }

        var aboveLists = table.Head.TakeWhile(row => !row.Cells.Any(IsList)).Where(row => !row[0].StartsWith('#'));
        if (aboveLists.MaxBy(WordCount) is not { } header)
        {
            return null;
        }

        return new(table, table.IsJson ? table.Head[0] : header, () => table.OpenStored(), missing);
    }

    /// <summary>Whether jsPsych, PsychoPy or lab.js wrote the table, by the columns that each always saves.</summary>
    public static bool IsFromExperiment(Table table) => IsFromBrowser(table) || table.Head.Take(3).Any(row => row.Cells.Contains("psychopyVersion"));

    public static bool IsFromBrowser(Table table) =>
        table.Head.Take(3).Any(row => (row.Cells.Contains("trial_type") && row.Cells.Contains("time_elapsed")) || row.Cells.Contains("sender_type"));

    /// <summary>The same table, with each of these columns taken as a trial of its own.</summary>
    public TrialScan Stacked(int[] listColumns, MissingCodes missing) =>
        new(_table, StackedLists.HeaderOf(Header, listColumns), () => new StackedLists(Open(), Header, listColumns), missing);

    private static int WordCount(HeadRow row) => row.Cells.Count(cell => cell.Length > 0 && !TimeSyntax.IsNumberOrTime(cell));

    private static bool IsList(string cell) => cell is ['[' or '(' or 'a', ..]
        ? ListCell.CouldBeOne(Encoding.UTF8.GetBytes(cell[..Math.Min(cell.Length, 8)]))
        : cell.Contains(',') && ListCell.IsBareOne(Encoding.UTF8.GetBytes(cell), ListCell.SureBareCount);

    private void Read(MissingCodes missing)
    {
        var seen = new (int Lists, int Items)[Header.Cells.Length];
        using var rows = Open();
        for (var count = 0; count < MostRows && rows.Read(); count++)
        {
            for (var column = 0; rows.Number > Header.Number && column < seen.Length; column++)
            {
                if (seen[column] is { Lists: < MostListsPerColumn, Items: < MostItemsPerColumn } && ListCell.Parse(rows.Bytes(column)) is { } list)
                {
                    seen[column] = (seen[column].Lists + 1, seen[column].Items + list.Count);
                    Add(list, count, column, missing);
                    if (list.IsMixed)
                    {
                        MixedRows.TryAdd(column, rows.Number);
                    }
                }
            }
        }
    }

    private void Add(ListCell list, int trial, int column, MissingCodes missing)
    {
        if (list.IsNested)
        {
            NestedColumn ??= column;
            return;
        }

        // jsPsych's instructions save their pages and viewing times under this name.
        foreach (var key in list.Keys.Where(_ => Header[column] is not ("view_history" or "")))
        {
            if (Tracks.Find(other => other.Column == column && other.Key == key) is not { } track)
            {
                Tracks.Add(track = new Track(column, Header[column], key));
            }

            track.Add(trial, list, missing);
        }
    }
}
