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

    private TrialScan(Table table, ReadingRules rules, HeadRow header, long lastHeaderRow, ColumnStack? stack)
    {
        (Table, Rules, Header, LastHeaderRow, Stack) = (table, rules, header, lastHeaderRow, stack);
        NameRoles = FileRole.UsualNameRoles(table.Role);
        LackedRoles = [.. NameRoles.Except(header.Cells.Select(ClearRole).OfType<ColumnRole>())];
        Read();
    }

    public Table Table { get; }

    public ReadingRules Rules { get; }

    public HeadRow Header { get; }

    /// <summary>The header's row, or that of the last caption under it.</summary>
    public long LastHeaderRow { get; }

    /// <summary>Null unless a row of the file holds several trials.</summary>
    public ColumnStack? Stack { get; }

    public ColumnRole[] NameRoles { get; }

    /// <summary>The kinds of name that no header clearly gives a column.</summary>
    public ColumnRole[] LackedRoles { get; }

    public List<Track> Tracks { get; } = [];

    /// <summary>The first column whose lists hold further lists, if there is one.</summary>
    public int? NestedColumn { get; private set; }

    public IEnumerable<HeadRow> Body => Table.Head.Where(row => row.Number > LastHeaderRow);

    /// <summary>Null for a table that shows no sign of lists, as nearly all do.</summary>
    public static TrialScan? Of(Table table, ReadingRules rules)
    {
        // An experiment's rating trials may come after hundreds of others, which leave their columns empty.
        var cells = table.Head.SelectMany(row => row.Cells);
        var isSparse = table.Head.Count == Table.HeadRows && 3 * cells.Count(rules.Missing.Contains) > cells.Count();
        if (table.Recording is not null || !(isSparse || cells.Any(IsList)))
        {
            return null;
        }

        var aboveLists = table.Head.TakeWhile(row => !row.Cells.Any(IsList)).Where(row => !row[0].StartsWith('#'));
        if (aboveLists.MaxBy(WordCount) is not { } header)
        {
            return null;
        }

        header = table.IsJson ? table.Head[0] : header;
        return new(table, rules, header, (LastCaption(table, header) ?? header).Number, stack: null);
    }

    /// <summary>Whether jsPsych, PsychoPy or lab.js wrote the table, by the columns that each always saves.</summary>
    public static bool IsFromExperiment(Table table) => IsFromBrowser(table) || table.Head.Take(3).Any(row => row.Cells.Contains("psychopyVersion"));

    public static bool IsFromBrowser(Table table) =>
        table.Head.Take(3).Any(row => (row.Cells.Contains("trial_type") && row.Cells.Contains("time_elapsed")) || row.Cells.Contains("sender_type"));

    /// <summary>Whether an entry of --columns means the column with this header and position.</summary>
    public static bool Fits(ColumnChoice choice, string label, int column = -1) => choice.Position is { } position
        ? position == column
        : label == choice.Column || (HeaderWords.Key(label) is { Length: > 0 } key && key == HeaderWords.Key(choice.Column));

    public static ColumnRole? ClearRole(string label) =>
        HeaderWords.IsSession(label) ? ColumnRole.Session : HeaderWords.Meaning(label) is { IsClear: true } meaning ? meaning.Role : null;

    public TrialScan Stacked(ColumnStack stack) => new(Table, Rules, stack.Header, LastHeaderRow, stack);

    /// <summary>Gives a row for each trial, after those of the header.</summary>
    public RowReader Open() => Stack?.Open(Table.OpenStored()) ?? Table.OpenStored();

    public List<ColumnChoice> Choices(params ColumnRole[] roles) => [.. roles.SelectMany(role => Rules.Choices(Table.Role, role))];

    /// <summary>The tracks that the first fitting entry of --columns names. An entry for a column of pairs or records names several.</summary>
    public List<Track> Chosen(ColumnRole role, List<Track> tracks)
    {
        if (Choices(role).Find(choice => tracks.Exists(track => track.Fits(choice))) is not { } choice)
        {
            return [];
        }

        choice.Used = true;
        return tracks.FindAll(track => track.Fits(choice)).Preferring(track => track.Label == choice.Column && track.IsNumeric);
    }

    /// <summary>Qualtrics follows its header with the questions, which repeat some of the headers, and then with their IDs for import.</summary>
    private static HeadRow? LastCaption(Table table, HeadRow header)
    {
        var below = table.Head.Where(row => row.Number > header.Number).Take(2).ToList();
        var importIds = below.FindLast(row => row[0].StartsWith("{\"ImportId\"", StringComparison.Ordinal));

        // Files that were joined repeat their header too, but below a trial.
        return importIds ?? below.Take(1).FirstOrDefault(row => RepeatsHeaders(row) && !HasData(row));

        bool RepeatsHeaders(HeadRow row) => row.Cells.Where((cell, column) => cell.Length > 0 && cell == header[column]).Count() > 1;

        static bool HasData(HeadRow row) => row.Cells.Any(cell => IsList(cell) || TimeSyntax.IsNumberOrTime(cell));
    }

    private static int WordCount(HeadRow row) => row.Cells.Count(cell => cell.Length > 0 && !TimeSyntax.IsNumberOrTime(cell));

    private static bool IsList(string cell) => cell is ['[' or '(' or 'a', ..]
        ? ListCell.CouldBeOne(Encoding.UTF8.GetBytes(cell[..Math.Min(cell.Length, 8)]))
        : cell.Contains(',') && ListCell.IsBareOne(Encoding.UTF8.GetBytes(cell), ListCell.SureBareCount);

    private void Read()
    {
        var seen = new (int Lists, int Items)[Header.Cells.Length];
        var tracks = new Dictionary<(int Column, string Key), Track>();
        using var rows = Open();
        for (var trial = 0; trial < MostRows && rows.Read(); trial += rows.Number > LastHeaderRow ? 1 : 0)
        {
            for (var column = 0; rows.Number > LastHeaderRow && column < seen.Length; column++)
            {
                if (seen[column] is not { Lists: < MostListsPerColumn, Items: < MostItemsPerColumn } || ListCell.Parse(rows.Bytes(column)) is not { } list)
                {
                    continue;
                }

                seen[column] = (seen[column].Lists + 1, seen[column].Items + list.Count);
                NestedColumn ??= list.IsNested ? column : null;

                // jsPsych's instructions save their pages and viewing times under this name.
                foreach (var key in list.IsNested || Header[column] is "view_history" or "" ? [] : list.Keys)
                {
                    if (!tracks.TryGetValue((column, key), out var track))
                    {
                        Tracks.Add(tracks[(column, key)] = track = new Track(column, Header[column], key));
                    }

                    track.Add(trial, rows.Number, list, Rules.Missing);
                }
            }
        }
    }
}

/// <summary>One field of the lists in one column, and what the first trials show of it. The key is as in <see cref="ListCell"/>.</summary>
internal sealed class Track(int column, string header, string key)
{
    private const int FewestFlattenedValues = 24;

    private readonly Dictionary<int, int> _countByTrial = [];
    private long _values;
    private long _ups;
    private long _downs;
    private bool? _isFlattened;

    public int Column => column;

    public string Header => header;

    public string Key => key;

    /// <summary>What --columns calls it: <c>ratings</c>, <c>history.2</c> or <c>samples.value</c>.</summary>
    public string Label => key.Length == 0 ? header : $"{header}.{key}";

    public bool IsInTuple => key is [>= '1' and <= '9', ..];

    /// <summary>The name that says most about it.</summary>
    public string Name => key.Length == 0 || IsInTuple ? header : key;

    public int LongestCount { get; private set; }

    public long NumberCount { get; private set; }

    /// <summary>The first row whose list mixes plain numbers with tuples or records.</summary>
    public long? MixedRow { get; private set; }

    /// <summary>Whether some list of it has no brackets.</summary>
    public bool IsBare { get; private set; }

    /// <summary>Whether all its long bare lists look like tuples, times included, that have lost their brackets.</summary>
    public bool IsFlattened => _isFlattened == true;

    public bool IsNumeric => NumberCount > 0 && 2 * NumberCount >= _values;

    /// <summary>As times do. A rating mostly stays, or falls as often.</summary>
    public bool Rises => _ups > 10 * _downs && 4 * _ups > NumberCount;

    public bool IsClock => IsNamedAsTime && Rises;

    public bool CouldBeRatings => IsNumeric && LongestCount > 1 && !(Rises && HeaderWords.IsCounter(Name));

    public bool IsNamedAsTime => HeaderWords.MentionsTime(Name);

    public bool IsNamedAsRating => !IsNamedAsTime && HeaderWords.MentionsRating(Name);

    public bool Fits(ColumnChoice choice) => new[] { Label, header, key }.Any(name => TrialScan.Fits(choice, name, column));

    /// <summary>Whether the two are equally long in trials that hold a third or more of the other's items.</summary>
    public bool RunsBeside(Track other)
    {
        var matched = other._countByTrial.Where(entry => _countByTrial.GetValueOrDefault(entry.Key) == entry.Value).Sum(entry => entry.Value);
        return other != this && 3 * matched >= other._countByTrial.Values.Sum();
    }

    public void Add(int trial, long row, ListCell list, MissingCodes missing)
    {
        var (field, last) = (list.FieldOf(key), double.NaN);
        (_countByTrial[trial], LongestCount) = (list.Count, Math.Max(LongestCount, list.Count));
        IsBare |= list.IsBare;
        MixedRow ??= list.IsMixed ? row : null;
        if (list is { IsBare: true, Count: >= FewestFlattenedValues })
        {
            _isFlattened = _isFlattened != false && HasTimesBetweenRatings(list);
        }

        for (var item = 0; item < list.Count; item++)
        {
            var bytes = list.Value(field, item);
            if (!Numeral.TryParsePlain(bytes, out var numeral))
            {
                _values += bytes.Length < 20 && missing.Contains(System.Text.Encoding.UTF8.GetString(bytes)) ? 0 : 1;
                continue;
            }

            (_values, NumberCount) = (_values + 1, NumberCount + 1);
            _ups += numeral.Value > last ? 1 : 0;
            _downs += numeral.Value < last ? 1 : 0;
            last = numeral.Value;
        }
    }

    private static bool HasTimesBetweenRatings(ListCell list)
    {
        const int LongestTuple = 4;
        var values = Enumerable.Range(0, list.Count).Select(item => Numeral.TryParsePlain(list.Value(0, item), out var numeral) ? numeral.Value : 0).ToList();
        var sizes = Enumerable.Range(2, LongestTuple - 1);
        return !values.SequenceEqual(values.Order()) && sizes.Any(size => Enumerable.Range(0, size).Any(at => Climbs(size, at)));

        bool Climbs(int size, int at) => Enumerable.Range(1, (values.Count / size) - 1).All(i => values[(i * size) + at] > values[((i - 1) * size) + at]);
    }
}
