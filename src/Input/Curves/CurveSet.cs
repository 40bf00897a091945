using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Flags;
using Empalign.Input.Formats;
using Empalign.Input.Readings;

namespace Empalign.Input.Curves;

/// <summary>All the targets' curves, or all the perceivers'. The source is the file, folder or glob, as the user typed it.</summary>
internal sealed class CurveSet(string role, string source)
{
    private const int MostColumnsTried = 8;

    private readonly Dictionary<CurveLabel, RawCurve> _byLabel = [];

    public string Role { get; } = role;

    public string Source { get; } = source;

    public List<RawCurve> Curves { get; } = [];

    /// <summary>Those that were added, before any were dropped or filled in.</summary>
    public long SampleCount { get; private set; }

    /// <summary>One for each kind of table that the curves came from.</summary>
    public List<Reading> Readings { get; } = [];

    /// <summary>Gives the candidates that take a role from the names of the files, folders or sheets, or from a part of another name.</summary>
    public Func<ColumnRole, IEnumerable<Remedy>> InNames { get; init; } = _ => [];

    /// <summary>Null for ratings in memory.</summary>
    public FileSet? Files { get; init; }

    public bool IsFull => SampleCount > InputLimits.Samples || Curves.Count > InputLimits.Curves;

    /// <summary>The candidates that take a role from an unused column.</summary>
    public IEnumerable<Remedy> InColumns(ColumnRole role) =>
        from reading in Readings
        where reading.IsFree(role) && (role is ColumnRole.Stimulus or ColumnRole.Time || Role == FileRole.Perceivers)
        from column in (role == ColumnRole.Time ? reading.TimeLikeColumns : reading.NameLikeColumns).Take(MostColumnsTried)
        select reading.Header.Name(column).As(role);

    public IEnumerable<Remedy> Elsewhere(ColumnRole role) => InNames(role).Concat(InColumns(role));

    public void ThrowIfFull(string place)
    {
        if (IsFull)
        {
            var limits = $"{Phrase.Count(InputLimits.Samples, "sample")} or {Phrase.Count(InputLimits.Curves, "curve")}";
            throw new UnreadableException(place, $"the {Role} pass the limit of {limits}. Split the study by stimulus.");
        }
    }

    /// <summary>The curve with these names as the files spell them, which is added if it is new.</summary>
    public RawCurve Curve(CurveLabel label, string path)
    {
        if (_byLabel.TryGetValue(label, out var curve))
        {
            curve.ContinueIn(path);
            return curve;
        }

        curve = new RawCurve(label, path, expectedCount: Curves.Count == 0 ? 0 : Curves[^1].Count);
        _byLabel.Add(label, curve);
        Curves.Add(curve);
        return curve;
    }

    public void Add(RawCurve curve, double time, double value, long row)
    {
        SampleCount++;
        curve.Add(time, value, row);
    }
}
