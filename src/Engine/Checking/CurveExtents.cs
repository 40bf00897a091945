using Empalign.Core.Curves;

namespace Empalign.Engine.Checking;

/// <summary>The least and the greatest of some values.</summary>
internal sealed record Extent(double Min, double Max)
{
    /// <summary>Null when there are no values.</summary>
    public static Extent? Of(IEnumerable<double> values) => values.ToList() is [_, ..] all ? new Extent(all.Min(), all.Max()) : null;
}

/// <summary>How long, how dense and how high some curves are.</summary>
internal sealed class CurveExtents(IReadOnlyList<Ratings> curves)
{
    public int Curves => curves.Count;

    public Extent? Samples => Extent.Of(curves.Select(curve => (double)curve.Count));

    public Extent? StartSeconds => Extent.Of(Filled.Select(curve => curve.TimesSeconds[0]));

    public Extent? DurationSeconds => Extent.Of(Filled.Select(curve => curve.TimesSeconds[^1] - curve.TimesSeconds[0]));

    public Extent? RateHz => Extent.Of(Filled.Select(Sampling.UsualStepSeconds).Where(step => step > 0).Select(step => 1 / step));

    public Extent? Ratings => Extent.Of(Filled.SelectMany(curve => new[] { curve.Values.Min(), curve.Values.Max() }));

    private IEnumerable<Ratings> Filled => curves.Where(curve => curve.Count > 0);
}
