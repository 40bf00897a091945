using System.Runtime.CompilerServices;
using Empalign.Core.Curves;
using Empalign.Core.Statistics;

namespace Empalign.Core.Alignment;

/// <summary>Aligns a perceiver's curve to a target's. It keeps its workspace between calls, so reuse one, and give each thread its own.</summary>
/// <example>
/// <code>
/// var result = new Aligner().Align(target, perceiver, stepSeconds: 0.5, AlignmentSetting.Penalized(nuSeconds: 8));
/// Console.WriteLine($"r = {result.Measures.R}, mean lag = {result.Measures.MeanLagSeconds} s");
/// </code>
/// </example>
public sealed class Aligner
{
    private readonly CurvePair _pair = new();
    private readonly PathSearch _search = new();
    private double[] _warped = [];

    /// <summary>Finds the warp of <paramref name="perceiver"/> that matches <paramref name="target"/> best under a setting.</summary>
    /// <param name="target">The target's curve at two or more equally spaced times.</param>
    /// <param name="perceiver">The perceiver's curve at the same times.</param>
    /// <param name="stepSeconds">The time between neighbouring points.</param>
    /// <param name="setting">The method and its parameters.</param>
    /// <exception cref="ArgumentException">The curves differ in length or are too short, a number is not finite, or the step is not positive.</exception>
    public AlignmentResult Align(ReadOnlySpan<double> target, ReadOnlySpan<double> perceiver, double stepSeconds, AlignmentSetting setting)
    {
        Samples.ThrowIfNotCurve(target, nameof(target));
        Samples.ThrowIfNotCurve(perceiver, nameof(perceiver));
        AlignmentOutcome outcome = null!;
        AlignAll(target, perceiver, stepSeconds, [setting], new Span<AlignmentOutcome>(ref outcome));

        double[] aligned = new double[target.Length], lagSeconds = new double[target.Length];
        outcome.Warp.Apply(perceiver, aligned);
        outcome.Warp.Positions(lagSeconds);
        for (var k = 0; k < lagSeconds.Length; k++)
        {
            lagSeconds[k] = (lagSeconds[k] - k) * stepSeconds;
        }

        return new AlignmentResult(outcome.Measures, aligned, lagSeconds);
    }

    /// <summary>The most memory that an aligner holds for <see cref="AlignAll"/> with these arguments.</summary>
    internal static long WorkspaceBytes(int count, double stepSeconds, ReadOnlySpan<AlignmentSetting> settings)
    {
        long search = 0;
        foreach (var setting in settings)
        {
            search = Math.Max(search, setting.IsElastic() ? PathSearch.Bytes(count, setting.BandCells(count, stepSeconds)) : 0);
        }

        return search + ((long)count * (CurvePair.BytesPerPoint + sizeof(double)));
    }

    /// <summary>Aligns one pair under each setting. An outcome's bits depend on the curves and its own setting alone.</summary>
    internal void AlignAll(
        ReadOnlySpan<double> target, ReadOnlySpan<double> perceiver, double stepSeconds, ReadOnlySpan<AlignmentSetting> settings, Span<AlignmentOutcome> outcomes)
    {
        if (perceiver.Length != target.Length)
        {
            throw new ArgumentException($"The target has {target.Length} points but the perceiver has {perceiver.Length}. Put both on one grid.", nameof(perceiver));
        }

        if (!(double.IsFinite(stepSeconds) && stepSeconds > 0))
        {
            throw new ArgumentOutOfRangeException(nameof(stepSeconds), stepSeconds, "The step must be finite and above 0.");
        }

        ArgumentOutOfRangeException.ThrowIfLessThan(target.Length, 2);
        ArgumentOutOfRangeException.ThrowIfLessThan(outcomes.Length, settings.Length);
        _pair.Load(target, perceiver);
        Workspace.Reserve(ref _warped, target.Length);
        for (var i = 0; i < settings.Length; i++)
        {
            var band = settings[i].BandCells(target.Length, stepSeconds);
            Warp warp;
            Distances distances;
            if (settings[i].IsElastic())
            {
                var path = _search.Find(_pair.UnitTarget, _pair.UnitPerceiver, band, settings[i].Kappa(target.Length));
                (warp, distances) = (ToWarp(path), Distances.OfPath(_pair.Target, _pair.Perceiver, path));
            }
            else
            {
                var delay = FixedDelay.Best(_pair.UnitTarget, _pair.UnitPerceiver, band);
                (warp, distances) = (FixedDelay.ToWarp(delay), Distances.OfDelay(_pair.Target, _pair.Perceiver, delay));
            }

            outcomes[i] = Measure(target, perceiver, stepSeconds, warp, distances, settings[i].NuSeconds is null ? int.MaxValue : band);
        }
    }

    private static Warp ToWarp(ReadOnlySpan<byte> path)
    {
        var steps = new byte[path.LastIndexOfAnyExcept((byte)0) + 1];
        for (var i = 0; i < steps.Length; i++)
        {
            steps[i] = Warp.Step(Step.All[path[i]].A, Step.All[path[i]].B);
        }

        return steps.Length == 0 ? Warp.Identity : new Warp(steps);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private AlignmentOutcome Measure(ReadOnlySpan<double> target, ReadOnlySpan<double> perceiver, double stepSeconds, Warp warp, Distances distances, int band)
    {
        var warped = _warped.AsSpan(0, target.Length);
        warp.Positions(warped);
        double total = 0, largest = 0;
        for (var k = 0; k < warped.Length; k++)
        {
            total += warped[k] - k;
            largest = Math.Max(largest, Math.Abs(warped[k] - k));
        }

        warp.Apply(perceiver, warped);
        var sums = RegressionSums.Of(target, warped);
        var measures = new Measures(sums.Correlation, distances.Phase, distances.Amplitude, total / warped.Length * stepSeconds, largest * stepSeconds);
        return new AlignmentOutcome(warp, measures, sums, largest >= band);
    }
}
