using System.Runtime.CompilerServices;
using System.Text;
using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Curves;
using Empalign.Input.Formats;

namespace Empalign.Input.Series;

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
