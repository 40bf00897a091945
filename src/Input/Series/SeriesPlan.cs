using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Flags;
using Empalign.Input.Formats;

namespace Empalign.Input.Series;

/// <summary>
/// Turns a table of trials, whose cells hold whole series, into a long table. That has the file's columns in their places,
/// and after them the fields of pairs or records that hold the rating, the time or a name.
/// </summary>
internal sealed class SeriesPlan
{
    private static readonly ColumnRole[] NameRoles = [ColumnRole.Perceiver, ColumnRole.Stimulus, ColumnRole.Session];

    private readonly ReadingRules _rules;

    private SeriesPlan(Table table, TrialScan scan, Track rating, Track? time, ReadingRules rules)
    {
        (Table, Header, OpenTrials, Rating, Time, _rules) = (table, scan.Header, scan.Open, rating, time, rules);
        var fields = scan.Tracks.Where(track => track.Key.Length > 0 && (track == rating || track == time || IsNameBeside(track, rating))).ToList();
        Sources = [.. Header.Cells.Select((_, column) => (column, "")), .. fields.Select(track => (track.Column, track.Key))];
        Labels = [.. Header.Cells, .. fields.Select(track => track == rating || track == time ? track.Label : NameLabel(track))];
        Roles = [.. Labels.Select(NameRoleOf)];
    }

    public Table Table { get; }

    public HeadRow Header { get; }

    public Func<RowReader> OpenTrials { get; }

    public Track Rating { get; }

    /// <summary>Null if a rate gives the times.</summary>
    public Track? Time { get; }

    /// <summary>For each column of the long table, the file's column and the field of its lists.</summary>
    public (int Column, string Key)[] Sources { get; }

    public string[] Labels { get; }

    /// <summary>For each column of the long table, the kind of name that it may hold.</summary>
    public ColumnRole?[] Roles { get; }

    /// <summary>Is told of each trial that is read from now on.</summary>
    public TrialLog? Log { get; set; }

    /// <summary>Expands the table if its ratings are in lists. Otherwise it returns null and leaves the table as it is.</summary>
    public static SeriesPlan? Apply(Table table, ReadingRules rules)
    {
        if (TrialScan.Of(table, rules.Missing) is not { } scan)
        {
            return null;
        }

        if (new SeriesFinder(table, scan, rules).FindStimulusColumns() is { Length: > 0 } listColumns)
        {
            scan = scan.Stacked(listColumns, rules.Missing);
        }

        var finder = new SeriesFinder(table, scan, rules);
        if (finder.FindRating() is not { } rating)
        {
            RefuseNestedJson(table, scan);
            return null;
        }

        var plan = new SeriesPlan(table, scan, rating, finder.FindTime(rating), rules);
        var columns = new SeriesColumns(plan.ColumnOf(rating), plan.Time is null ? null : plan.ColumnOf(plan.Time), TrialScan.IsFromBrowser(table));
        table.Expand(columns, () => new SeriesRows(plan), plan.Head());
        return plan;
    }

    public int ColumnOf(Track track) => Array.IndexOf(Sources, (track.Column, track.Key));

    private static void RefuseNestedJson(Table table, TrialScan scan)
    {
        const int FewestSamples = 8;
        var couldBeSamples = scan.Body.Count(row => row.Cells.Any(TimeSyntax.IsNumberOrTime)) >= FewestSamples;
        if (table.IsJson && scan.NestedColumn is { } column && !couldBeSamples && !TrialScan.IsFromExperiment(table))
        {
            var cause = $"it is nested JSON: {Phrase.Quote(scan.Header[column])} is a list whose items hold lists or objects of their own.";
            throw new UnreadableException(table.Path, $"{cause} {JsonRecords.Shapes} {Table.SeriesShapes}");
        }
    }

    private bool IsNameBeside(Track track, Track rating) => track.Column == rating.Column && NameRoleOf(NameLabel(track), int.MaxValue) is not null;

    /// <summary>The key alone, so that its words count as a header's would, unless --columns spells it out.</summary>
    private string NameLabel(Track track) => _rules.Columns.Any(choice => choice.Column == track.Label) ? track.Label : track.Key;

    private ColumnRole? NameRoleOf(string label, int column)
    {
        var chosen = NameRoles.SelectMany(role => _rules.Choices(Table.Role, role))
            .FirstOrDefault(choice => choice.Position is { } position ? position == column : HeaderWords.Key(choice.Column) == HeaderWords.Key(label));
        var role = chosen?.Role ?? (HeaderWords.IsSession(label) ? ColumnRole.Session : HeaderWords.Meaning(label)?.Role);
        return role is { } known && NameRoles.Contains(known) ? role : null;
    }

    /// <summary>The header, and two samples of each of the first trials, so that it shows how the names vary.</summary>
    private List<HeadRow> Head()
    {
        List<HeadRow> head = [Header with { Cells = Labels }];
        using var rows = new SeriesRows(this) { MostSamples = 2 };
        while (head.Count < Table.HeadRows / 4 && rows.Read())
        {
            head.Add(new(rows.Number, rows.Texts(), StartsWithQuote: false));
        }

        return head;
    }
}
