using System.Runtime.InteropServices;
using Empalign.Input.Cells;
using Empalign.Input.Headers;

namespace Empalign.Input.Curves;

/// <summary>Something that may tell one person's ratings of a stimulus apart: a column that is not otherwise used, or the file.</summary>
/// <param name="Label">The same for the same column of different files.</param>
/// <param name="Description">Such as "column 3 ('session')".</param>
/// <param name="Sense">What its header suggests.</param>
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
