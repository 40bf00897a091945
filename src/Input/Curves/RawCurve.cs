using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Empalign.Analysis.Studies;
using Empalign.Core.Curves;
using Empalign.Input.Cells;
using Empalign.Input.Flags;
using Empalign.Input.Headers;

namespace Empalign.Input.Curves;

/// <summary>One curve's samples in the order of the file.</summary>
/// <param name="label">Its names, as the file spells them.</param>
/// <param name="path">The file in which the curve starts.</param>
/// <param name="expectedCount">A guess. Curves tend to be equally long, and a right guess saves growing and trimming the arrays.</param>
internal sealed class RawCurve(CurveLabel label, string path, int expectedCount)
{
    /// <summary>A curve with fewer is excluded for that, and its span means little.</summary>
    public const int FewestSamples = 4;

    /// <summary>A curve with fewer may have any shape by chance.</summary>
    public const int FewestJudged = 10;

    private static readonly List<Marking> NoMarkings = [];

    private double[] _times = [];
    private double[] _values = [];
    private List<Marking>? _markings;
    private string? _laterPath;

    public CurveLabel Label { get; private set; } = label;

    /// <summary>Empty for a target.</summary>
    public string Perceiver => Label.Perceiver ?? "";

    public string Stimulus { get => Label.Stimulus!; set => Label = Label with { Stimulus = value }; }

    public string? Session => Label.Session;

    public string? Partner => Label.Partner;

    public string Path { get; } = path;

    /// <summary>How many tables each hold all of it.</summary>
    public int OwnerCount { get; set; }

    /// <summary>Whether --keep dropped ratings from after its end, so that its person had not merely stopped moving.</summary>
    public bool IsCutShort { get; set; }

    /// <summary>Its column, in a wide table.</summary>
    public ColumnName? Column { get; set; }

    /// <summary>Whether a header says that its values are ratings, or they came from memory.</summary>
    public bool IsSurelyRating { get; set; } = true;

    /// <summary>For a target that is named after its file: other names by which perceivers may know it.</summary>
    public IReadOnlyList<string>? Aliases { get; set; }

    /// <summary>Whether the file leaves no doubt that the times are now seconds.</summary>
    public bool UnitIsKnown { get; set; }

    /// <summary>Whether a browser experiment saved it. Those count in milliseconds.</summary>
    public bool IsFromBrowser { get; set; }

    /// <summary>The rate at which its rows were counted, if their position gave them their times.</summary>
    public double? RowRateHz { get; set; }

    /// <summary>Missing samples included, for <see cref="RowRateHz"/>.</summary>
    public int SlotCount { get; set; }

    /// <summary>The earliest time at which it has a row but no rating. Infinite if there is none.</summary>
    public double FirstMissingTime { get; set; } = double.PositiveInfinity;

    /// <summary>The row at which time first goes back, or 0.</summary>
    public long FirstStepBackRow { get; private set; }

    public int Count { get; private set; }

    public ReadOnlySpan<double> Times => _times.AsSpan(0, Count);

    public ReadOnlySpan<double> Values => _values.AsSpan(0, Count);

    /// <summary>What the columns that are not otherwise used, and the files, say of its samples. Valid until they are sorted or replaced.</summary>
    public IReadOnlyList<Marking> Markings => _markings ?? NoMarkings;

    /// <summary>Of a sorted curve.</summary>
    public double Duration => Count == 0 ? 0 : _times[Count - 1] - _times[0];

    public bool IsTarget => Perceiver.Length == 0;

    public string Name => IsTarget
        ? $"the target {Phrase.Quote(Stimulus)}"
        : $"{Phrase.Quote(Perceiver)} on {Phrase.Quote(Stimulus)}{(Session is null ? "" : $" in session {Phrase.Quote(Session)}")}";

    public static string Names(IEnumerable<RawCurve> curves, int most = 2) => Phrase.List(curves.Select(curve => curve.Name), most);

    /// <summary>A finding about some curves of one side, placed at the first.</summary>
    public static Finding About(string rule, List<RawCurve> curves, string cause, params IReadOnlyList<Remedy> remedies) =>
        new(curves[0].Path, cause, remedies) { Topic = $"{rule} of {(curves[0].IsTarget ? FileRole.Targets : FileRole.Perceivers)}" };

    [MethodImpl(HotPath.Optimised)]
    public void Add(double time, double value, long row)
    {
        if (Count == _times.Length)
        {
            Resize(Math.Max(Math.Max(4, expectedCount), 2 * Count));
        }

        if (FirstStepBackRow == 0 && Count > 0 && time < _times[Count - 1])
        {
            FirstStepBackRow = row;
        }

        _times[Count] = time;
        _values[Count++] = value;
    }

    /// <summary>Notes a row without a rating. Its time may be missing too.</summary>
    [MethodImpl(HotPath.Optimised)]
    public void NoteMissing(double time)
    {
        FirstMissingTime = time < FirstMissingTime ? time : FirstMissingTime;
        for (var i = 0; i < _markings?.Count; i++)
        {
            _markings[i].NoteMissing(time);
        }
    }

    /// <summary>Notes that the samples from here on have this value of the marker.</summary>
    [MethodImpl(HotPath.Optimised)]
    public Marking Mark(Marker marker, string value)
    {
        var run = new MarkedRun(Count, SlotCount, value);
        foreach (var marking in _markings ??= [])
        {
            if (marking.Marker.Label == marker.Label)
            {
                marking.Continue(run);
                return marking;
            }
        }

        _markings.Add(new Marking(marker, run));
        return _markings[^1];
    }

    /// <summary>Notes the file from which the samples come from here on.</summary>
    public void ContinueIn(string file)
    {
        if (file == (_laterPath ?? Path))
        {
            return;
        }

        if (_laterPath is null)
        {
            (_markings ??= []).Add(new Marking(Marker.File, new MarkedRun(0, 0, Path, FirstMissingTime)));
        }

        Mark(Marker.File, _laterPath = file);
    }

    public void Replace(double[] times, double[] values)
    {
        (_times, _values, Count, _markings) = (times, values, times.Length, null);
        var rises = true;
        for (var i = 1; i < Count && rises; i++)
        {
            rises = times[i - 1] <= times[i];
        }

        FirstStepBackRow = rises ? 0 : Math.Max(1, FirstStepBackRow);
    }

    /// <summary>Of a sorted curve. Both ends are kept.</summary>
    public void KeepWithin(double startSeconds, double endSeconds)
    {
        var first = _times.Take(Count).Count(time => time < startSeconds);
        var end = _times.Take(Count).Count(time => time <= endSeconds);
        Replace(_times[first..end], _values[first..end]);
    }

    /// <summary>Takes a function that keeps the order of times.</summary>
    public void ChangeTimes(Func<double, double> change)
    {
        for (var i = 0; i < Count; i++)
        {
            _times[i] = change(_times[i]);
        }

        FirstMissingTime = double.IsFinite(FirstMissingTime) ? change(FirstMissingTime) : FirstMissingTime;
    }

    /// <summary>Samples at one time keep the order of the file, in which the last is the one that holds.</summary>
    public void SortByTime()
    {
        if (FirstStepBackRow != 0)
        {
            int[] order = [.. Enumerable.Range(0, Count).OrderBy(i => _times[i])];
            Replace(Array.ConvertAll(order, i => _times[i]), Array.ConvertAll(order, i => _values[i]));
        }
    }

    /// <summary>Hands over the arrays.</summary>
    [MethodImpl(HotPath.Optimised)]
    public Ratings ToRatings()
    {
        SortByTime();
        Resize(Count);
        for (int start = 0, end = 1; end <= Count; end++)
        {
            if (end == Count || _times[end] != _times[start])
            {
                if (end - start > 1)
                {
                    _values.AsSpan(start..end).Sort();
                }

                start = end;
            }
        }

        return Count == 0 ? Ratings.Empty : new(_times, _values);
    }

    private void Resize(int length)
    {
        Array.Resize(ref _times, length);
        Array.Resize(ref _values, length);
    }
}

/// <summary>
/// Something that may tell one person's ratings of a stimulus apart: a column that is not otherwise used, or the file.
/// Its label is the same for the same column of different files.
/// </summary>
internal sealed record Marker(string Label, string Description, SpareSense Sense)
{
    public static Marker File { get; } = new("", "the file", SpareSense.Part);

    /// <summary>Whether it changed so often in some curve that it was no longer followed.</summary>
    public bool IsAbandoned { get; set; }

    /// <summary>Null for the file.</summary>
    public ColumnName? Column { get; init; }

    /// <summary>The roles for which its table has no column yet.</summary>
    public ColumnRole[] FreeRoles { get; init; } = [];

    /// <summary>The remedies that give the column each of these roles that is free.</summary>
    public IEnumerable<Remedy> As(params IEnumerable<ColumnRole> roles) => roles.Intersect(FreeRoles).Select(role => Column!.As(role));
}

/// <summary>The samples of a curve from <paramref name="FirstSample"/> on, which share one value of a marker.</summary>
/// <param name="FirstSample">Its index in the order of the file.</param>
/// <param name="FirstSlot">The same with missing samples counted, where position gives the time.</param>
/// <param name="Value">The cell, or the path.</param>
/// <param name="FirstMissingTime">The earliest time at which it has a row but no rating.</param>
internal readonly record struct MarkedRun(int FirstSample, int FirstSlot, string Value, double FirstMissingTime = double.PositiveInfinity);

/// <summary>The values that one marker takes along one curve.</summary>
internal sealed class Marking(Marker marker, MarkedRun first)
{
    /// <summary>A marker with more values than this counts frames or events, and not tries.</summary>
    private const int MostValues = 24;

    // Most markers never change within a curve, and then nothing more is allocated.
    private List<MarkedRun>? _runs;
    private HashSet<string>? _values;

    public Marker Marker { get; } = marker;

    /// <summary>Such a column measures something. Files are told apart however many there are.</summary>
    public bool HasTooManyValues => _values?.Count > MostValues && !ReferenceEquals(Marker, Marker.File);

    /// <summary>Null if it changes within the curve.</summary>
    public string? OnlyValue => _runs is null ? first.Value : null;

    public IReadOnlyList<MarkedRun> Runs => _runs ?? [first];

    public void NoteMissing(double time)
    {
        ref var last = ref _runs is null ? ref first : ref CollectionsMarshal.AsSpan(_runs)[^1];
        if (time < last.FirstMissingTime)
        {
            last = last with { FirstMissingTime = time };
        }
    }

    public void Continue(MarkedRun next)
    {
        if (HasTooManyValues || next.Value == (_runs?[^1] ?? first).Value)
        {
            return;
        }

        (_runs ??= [first]).Add(next);
        (_values ??= [first.Value]).Add(next.Value);
    }
}
