using System.Runtime.CompilerServices;

namespace Empalign.Core.Curves;

/// <summary>A cubic smoothing spline that equals R's <c>smooth.spline</c>. It is immutable, so threads may share one.</summary>
public sealed class SmoothingSpline
{
    private const int FewestKnots = 4;
    private const double SparStep = 1.0 / 32;

    private readonly CubicBasis _basis;
    private readonly double[] _coefficients;
    private readonly double _level, _startSeconds, _durationSeconds;

    private SmoothingSpline(MergedSamples samples, CubicBasis basis, SplineSystem system, double spar)
    {
        (_basis, _coefficients, _level) = (basis, [.. system.Coefficients], system.Level);
        (_startSeconds, _durationSeconds) = (samples.TimesSeconds[0], samples.DurationSeconds);
        (Spar, DegreesOfFreedom) = (spar, system.DegreesOfFreedom);
    }

    /// <summary>The amount of smoothing, on R's scale.</summary>
    public double Spar { get; }

    /// <summary>The equivalent degrees of freedom: 2 for a straight line, and more for a curve that follows the samples closely.</summary>
    public double DegreesOfFreedom { get; }

    /// <summary>Fits a spline. The samples may come in any order, and those at one time count as their mean, weighted by their number.</summary>
    /// <param name="timesSeconds">The samples' times, of which at least four must differ.</param>
    /// <param name="values">The samples' values.</param>
    /// <param name="spar">The amount of smoothing, from −1.5 to 1.5. By default, generalised cross-validation chooses it.</param>
    /// <param name="knotSpacingSeconds">The mean time between knots, down to one knot a sample. By default, R's rule sets their number.</param>
    /// <exception cref="ArgumentException">An argument breaks these rules or is not finite, or the fit is numerically singular.</exception>
    public static SmoothingSpline Fit(ReadOnlySpan<double> timesSeconds, ReadOnlySpan<double> values, double? spar = null, double? knotSpacingSeconds = null)
    {
        if (values.Length != timesSeconds.Length)
        {
            throw new ArgumentException($"There are {timesSeconds.Length} times but {values.Length} values.", nameof(values));
        }

        if (spar is not (null or (>= SparSearch.Lowest and <= SparSearch.Highest)))
        {
            throw new ArgumentOutOfRangeException(nameof(spar), spar, "spar must lie from -1.5 to 1.5.");
        }

        if (knotSpacingSeconds is not (null or (> 0 and <= double.MaxValue)))
        {
            throw new ArgumentOutOfRangeException(nameof(knotSpacingSeconds), knotSpacingSeconds, "The knot spacing must be finite and above 0.");
        }

        CurveChecks.ThrowIfNotFinite(timesSeconds, nameof(timesSeconds));
        CurveChecks.ThrowIfNotFinite(values, nameof(values));
        var sorted = timesSeconds.ToArray().Zip(values.ToArray()).Order().ToArray();
        var samples = sorted.Length == 0 ? null : MergedSamples.ForSpline([.. sorted.Select(s => s.First)], [.. sorted.Select(s => s.Second)]);
        if (samples is not { Count: >= FewestKnots })
        {
            throw new ArgumentException($"A spline needs at least {FewestKnots} distinct times, but there are {samples?.Count ?? 0}.", nameof(timesSeconds));
        }

        return TryFit(samples, spar, knotSpacingSeconds)
            ?? throw new ArgumentException("The spline's equations are numerically singular for these times and this spar.", nameof(spar));
    }

    /// <summary>The spline's value. Outside the samples' range it holds its end value, where R would extend a straight line.</summary>
    /// <exception cref="ArgumentException">The time is NaN.</exception>
    public double ValueAt(double timeSeconds)
    {
        if (double.IsNaN(timeSeconds))
        {
            throw new ArgumentException("The time is NaN.", nameof(timeSeconds));
        }

        var x = Position(timeSeconds);
        return Value(_basis.Find(x), x);
    }

    /// <summary><see cref="ValueAt"/> each of the grid's times.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] OnGrid(Grid grid)
    {
        var curve = new double[grid.Count];
        for (int i = 0, interval = 0; i < curve.Length; i++)
        {
            var x = Position(grid.TimeAt(i));
            interval = _basis.Advance(interval, x);
            curve[i] = Value(interval, x);
        }

        return curve;
    }

    /// <summary>The number of knots: by R's rule, or as many as the spacing asks for, from four to one at every time.</summary>
    internal static int KnotCount(int distinctTimes, double durationSeconds, double? knotSpacingSeconds)
    {
        if (knotSpacingSeconds is { } spacing)
        {
            return (int)Math.Min(Math.Max(Math.Ceiling((durationSeconds / spacing) - 1e-9) + 1, FewestKnots), distinctTimes);
        }

        // Where the rule gives a whole number, R's rounding decides the count. Those cases are spelled out or nudged,
        // and all others lie too far from a whole number for any system's Pow to matter.
        return distinctTimes switch
        {
            < 50 => distinctTimes,
            50 => 49,
            < 200 => Between(50, 50, 200, 100),
            200 => 99,
            < 800 => Between(200, 100, 800, 140),
            800 => 140,
            < 3200 => Between(800, 140, 3200, 200),
            _ => 200 + (int)(Math.Pow(distinctTimes - 3200, 0.2) + 1e-12),
        };

        int Between(int times, double knots, int nextTimes, double nextKnots) =>
            (int)(knots * Math.Pow(nextKnots / knots, (double)(distinctTimes - times) / (nextTimes - times)));
    }

    /// <summary>Null where there are too few times, or the equations are singular.</summary>
    internal static SmoothingSpline? TryFit(MergedSamples samples, double? spar, double? knotSpacingSeconds)
    {
        if (samples.Count < FewestKnots)
        {
            return null;
        }

        var basis = BasisFor(samples, knotSpacingSeconds);
        var system = new SplineSystem(samples, basis);
        if (spar is { } given)
        {
            system.Solve(given);
        }

        var chosen = spar ?? SparSearch.Minimise(system);
        return system.Solved ? new SmoothingSpline(samples, basis, system, chosen) : null;
    }

    /// <summary>
    /// Ever smoother fits, at each multiple of 1/32 above <paramref name="spar"/>. They end where a fit explains less than half
    /// as much of the samples' variance as the first did, since a curve that has lost its shape is not near its samples either.
    /// </summary>
    internal static IEnumerable<SmoothingSpline> SmootherFits(MergedSamples samples, double spar, double? knotSpacingSeconds)
    {
        var basis = BasisFor(samples, knotSpacingSeconds);
        var system = new SplineSystem(samples, basis);
        var totalSquares = samples.TotalSquares();
        double? firstExplained = null;
        for (var next = (Math.Floor(spar / SparStep) + 1) * SparStep; next <= SparSearch.Highest; next += SparStep)
        {
            system.Solve(next);
            if (!system.Solved)
            {
                continue;
            }

            var explained = totalSquares - system.ResidualSquares();
            firstExplained ??= explained;
            if (explained < firstExplained / 2)
            {
                yield break;
            }

            yield return new SmoothingSpline(samples, basis, system, next);
        }
    }

    private static CubicBasis BasisFor(MergedSamples samples, double? knotSpacingSeconds)
    {
        var knots = new double[KnotCount(samples.Count, samples.DurationSeconds, knotSpacingSeconds)];
        var stride = (double)(samples.Count - 1) / (knots.Length - 1);
        for (var i = 0; i < knots.Length - 1; i++)
        {
            // R counts from 1, and adding that 1 before truncating can round up to the next sample.
            knots[i] = (samples.TimesSeconds[(int)(1 + (i * stride)) - 1] - samples.TimesSeconds[0]) / samples.DurationSeconds;
        }

        knots[^1] = 1;
        return new CubicBasis(knots);
    }

    private double Position(double timeSeconds) => Math.Clamp((timeSeconds - _startSeconds) / _durationSeconds, 0, 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Value(int interval, double x) => _level + _basis.Values(interval, x).Dot(_coefficients, interval);
}
