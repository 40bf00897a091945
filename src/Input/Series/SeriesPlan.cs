using System.Runtime.CompilerServices;
using System.Text;
using System.Text.RegularExpressions;
using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Curves;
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

/// <summary>The rows of a <see cref="SeriesPlan"/>: one for each sample, numbered as its trial's row is.</summary>
internal sealed class SeriesRows(SeriesPlan plan) : RowReader
{
    /// <summary>jsPsych lists a video's files, one for each format. A longer list of names has one for each sample.</summary>
    private const int MostAlternatives = 3;

    private readonly RowReader _trials = plan.Scan.Open();
    private readonly int _width = plan.Scan.Header.Cells.Length;
    private readonly int _ratingColumn = plan.ColumnOf(plan.Rating);
    private readonly int _timeColumn = plan.Time is null ? -1 : plan.ColumnOf(plan.Time);

    /// <summary>For each column, either the list that gives each sample's cell, or the cell of the whole trial.</summary>
    private readonly (ListCell? List, int Field, byte[]? Cell)[] _cells = new (ListCell?, int, byte[]?)[plan.Sources.Length];

    /// <summary>A form at the start may be the only row that names the perceiver.</summary>
    private readonly byte[]?[] _latestPerceiver = new byte[plan.Sources.Length][];

    private int _slot;
    private int _sampleCount;

    /// <summary>Of each trial.</summary>
    public int MostSamples { get; init; } = int.MaxValue;

    public override long Number => _trials.Number;

    public override int Count => _cells.Length;

    public override int? Slot => _slot;

    [MethodImpl(HotPath.Optimised)]
    public override bool Read()
    {
        if (++_slot < _sampleCount)
        {
            return true;
        }

        while (_trials.Read())
        {
            if (_trials.Number <= plan.Scan.LastHeaderRow || _trials.FirstFilled() < 0)
            {
                continue;
            }

            if (TryStartTrial())
            {
                plan.Log?.NoteRated(this);
                return true;
            }

            PassOver();
        }

        return false;
    }

    [MethodImpl(HotPath.Optimised)]
    public override ReadOnlySpan<byte> Bytes(int column)
    {
        if (column >= _cells.Length)
        {
            return [];
        }

        var (list, field, cell) = _cells[column];
        return list is null ? cell : list.Value(field, _slot);
    }

    public override bool IsStoredNumber(int column) => !Bytes(column).Contains((byte)',');

    public override void Dispose() => _trials.Dispose();

    /// <summary>In a column that is known to hold bare lists, one comma is enough to mark one.</summary>
    private static ListCell? ListOf(Track track, RowReader trial) => ListCell.Parse(trial.Bytes(track.Column), track.IsBare ? 2 : ListCell.SureBareCount);

    private static bool LooksLikeSeries(ReadOnlySpan<byte> cell) =>
        ListCell.Parse(cell, RawCurve.FewestSamples) is { Count: >= RawCurve.FewestSamples } list && list.Keys.Any(key => list.HasNumber(list.FieldOf(key)));

    private static bool HasOnlyGaps(ListCell list, int field) =>
        Enumerable.Range(0, list.Count).All(item => Encoding.UTF8.GetString(list.Value(field, item)) is "null" or "None" or "nan" or "NaN");

    private bool TryStartTrial()
    {
        NotePerceiver();
        if (ListOf(plan.Rating, _trials) is not { } ratings)
        {
            return false;
        }

        // The column of responses is shared with other trials, whose lists hold keys or answers. An empty list is someone who never moved.
        var field = ratings.FieldOf(plan.Rating.Key);
        var times = plan.Time is null || plan.Time.Column == plan.Rating.Column ? ratings : ListOf(plan.Time, _trials);
        var isShort = ratings.Count < RawCurve.FewestSamples;
        if (!(ratings.HasNumber(field) || HasOnlyGaps(ratings, field)) || (isShort && times is null))
        {
            return false;
        }

        Check(ratings, plan.Rating, ratings.Count);
        Check(times, plan.Time ?? plan.Rating, ratings.Count);
        if (_trials.FirstFilled(_width) >= 0)
        {
            throw new UnreadableException(plan.Scan.Table.Place(Number), $"the row has more cells than the header. {Table.CommaAdvice}");
        }

        for (var column = 0; column < _cells.Length; column++)
        {
            var list = column == _timeColumn ? times : ratings;
            var isSeries = column == _timeColumn || column == _ratingColumn || column >= _width;
            _cells[column] = isSeries ? (list, list!.FieldOf(plan.Sources[column].Key), null) : OtherCell(column, ratings.Count);
        }

        (_slot, _sampleCount) = (0, Math.Min(ratings.Count, MostSamples));
        return true;
    }

    private void NotePerceiver()
    {
        for (var column = 0; column < _width; column++)
        {
            if (plan.Roles[column] == ColumnRole.Perceiver && !_trials.Bytes(column).IsEmpty)
            {
                _latestPerceiver[column] = Shortened(column);
            }
        }
    }

    private void PassOver()
    {
        for (var column = 0; column < _cells.Length; column++)
        {
            _cells[column] = column < _width && plan.Roles[column] is not null ? OtherCell(column, sampleCount: 0) : default;
        }

        var isDamaged = LooksLikeSeries(_trials.Bytes(plan.Rating.Column)) || (plan.Time is { } time && LooksLikeSeries(_trials.Bytes(time.Column)));
        plan.Log?.NotePassedOver(this, isDamaged);
    }

    private void Check(ListCell? list, Track track, int ratingCount)
    {
        var fault = list switch
        {
            null => "this trial has ratings, but no list of their times.",
            { Fault: not null } => list.Fault,
            { IsMixed: true } => ListCell.Mixed,
            { IsNested: true } => $"an item of the list holds a list or a record. {Table.SeriesShapes}",
            _ => list.Count == ratingCount ? null : $"this trial has {Phrase.Count(list.Count, "time")} for {Phrase.Count(ratingCount, "rating")}.",
        };
        if (fault is not null)
        {
            var column = _trials is ColumnStack.Rows stacked && stacked.SourceOf(track.Column) is >= 0 and var source ? source : track.Column;
            throw new UnreadableException($"{plan.Scan.Table.Place(Number)}, {Phrase.Column(column, track.Header)}", fault);
        }
    }

    private (ListCell?, int, byte[]?) OtherCell(int column, int sampleCount)
    {
        var bytes = _trials.Bytes(column);
        if (plan.Roles[column] == ColumnRole.Stimulus && bytes.Contains((byte)'<') && ShownMedia.NameOf(Encoding.UTF8.GetString(bytes)) is { } media)
        {
            return (null, 0, Encoding.UTF8.GetBytes(media));
        }

        if (!ListCell.CouldBeOne(bytes))
        {
            return (null, 0, bytes.IsEmpty ? _latestPerceiver[column] : Shortened(column));
        }

        var couldBeName = plan.Roles[column] is not null;
        var list = couldBeName || bytes.Length <= InputLimits.NameLength ? ListCell.Parse(bytes) : null;
        var field = list?.FieldOf("") ?? -1;
        if (couldBeName && list?.Count == sampleCount && sampleCount > MostAlternatives)
        {
            return (list, field, null);
        }

        // Text such as "(1) sad" or "(1) sad (long)" only starts like a list.
        var isList = bytes.TrimEnd((byte)' ')[^1] is (byte)']' or (byte)')' && list is not { IsFollowed: true };
        if (!isList)
        {
            return (null, 0, Shortened(column));
        }

        return (null, 0, list?.Count <= MostAlternatives ? list.Value(field, 0).ToArray() : null);
    }

    /// <summary>Enough to tell that a name is too long. A page of instructions is not compared again for each sample.</summary>
    private byte[] Shortened(int column)
    {
        var bytes = _trials.Bytes(column);
        return bytes[..Math.Min(bytes.Length, 4 * (InputLimits.NameLength + 1))].ToArray();
    }
}

/// <summary>Browser experiments save the HTML that they showed as the stimulus, and the targets know it by its media file.</summary>
internal static partial class ShownMedia
{
    /// <summary>The first video or sound, or else all the pictures. Null if it shows neither.</summary>
    public static string? NameOf(string html)
    {
        var sourcesByIsPicture = Source().Matches(html).ToLookup(match => match.Groups["picture"].Success, match => match.Groups["source"].Value);
        return sourcesByIsPicture.Count == 0 ? null : sourcesByIsPicture[false].FirstOrDefault() ?? string.Join(" + ", sourcesByIsPicture[true]);
    }

    [GeneratedRegex(
        """<(video|audio|source|(?<picture>img))\b[^<>]{0,1000}?\ssrc=("(?<source>[^"<>]+)"|'(?<source>[^'<>]+)'|(?<source>[^\s"'<>]+))""",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Source();
}
