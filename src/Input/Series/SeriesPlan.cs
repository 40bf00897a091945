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
    private SeriesPlan(TrialScan scan, Track rating, Track? time)
    {
        (Scan, Rating, Time) = (scan, rating, time);
        var fields = scan.Tracks.Where(track => track.Key.Length > 0 && (track == rating || track == time || IsNameBeside(track, rating))).ToList();
        Sources = [.. scan.Header.Cells.Select((_, column) => (column, "")), .. fields.Select(track => (track.Column, track.Key))];
        Labels = [.. scan.Header.Cells, .. fields.Select(track => track == rating || track == time ? track.Label : NameLabel(track))];
        Roles = [.. Labels.Select(NameRoleOf)];
    }

    public TrialScan Scan { get; }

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
        if (TrialScan.Of(table, rules) is not { } stored)
        {
            return null;
        }

        var scan = ColumnStack.Find(stored) is { } stack ? stored.Stacked(stack) : stored;
        var finder = new SeriesFinder(scan);
        if (finder.FindRating() is not { } rating)
        {
            RefuseNestedJson(table, scan);
            return null;
        }

        RefuseUnnamedGroups(stored, scan.Stack);
        var plan = new SeriesPlan(scan, rating, finder.FindTime(rating));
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

    /// <summary>The trials of one row must differ in some name, and which one it is cannot be guessed.</summary>
    private static void RefuseUnnamedGroups(TrialScan stored, ColumnStack? stack)
    {
        var choices = stored.Choices(stored.NameRoles);
        if (stack is not null && !stack.Header.Cells[stack.PartColumn..].Any(IsName))
        {
            var parts = Phrase.Names(stack.Lead.Members.Select(member => member.Part));
            var cause = $"the * in {Phrase.Quote(stack.Lead.Label)} stands for {parts}, and nothing says what those are.";
            throw new UnreadableException(stored.Table.Place(stored.Header.Number), cause, new StackRemedies(stored).For(stack.Lead));
        }

        bool IsName(string label) => choices.Exists(choice => TrialScan.Fits(choice, label)) || TrialScan.ClearRole(label) == ColumnRole.Stimulus;
    }

    private bool IsNameBeside(Track track, Track rating) => track.Column == rating.Column && NameRoleOf(NameLabel(track), int.MaxValue) is not null;

    /// <summary>The key alone, so that its words count as a header's would, unless --columns spells it out.</summary>
    private string NameLabel(Track track) => Scan.Rules.Columns.Any(choice => choice.Column == track.Label) ? track.Label : track.Key;

    private ColumnRole? NameRoleOf(string label, int column)
    {
        var chosen = Scan.Choices(CurveLabel.UsualRoles).Find(choice => TrialScan.Fits(choice, label, column));
        var role = chosen?.Role ?? (HeaderWords.IsSession(label) ? ColumnRole.Session : HeaderWords.Meaning(label)?.Role);
        return role is { } known && CurveLabel.UsualRoles.Contains(known) ? role : null;
    }

    /// <summary>The header, and two samples of each of the first trials, so that it shows how the names vary.</summary>
    private List<HeadRow> Head()
    {
        List<HeadRow> head = [Scan.Header with { Cells = Labels }];
        using var rows = new SeriesRows(this) { MostSamples = 2 };
        while (head.Count < Table.HeadRows / 4 && rows.Read())
        {
            head.Add(new(rows.Number, rows.Texts(), StartsWithQuote: false));
        }

        return head;
    }
}
