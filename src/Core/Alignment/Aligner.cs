using Empalign.Core.Curves;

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
    private readonly PathSearch _search;
    private PathSearch.Request[] _requests = [];
    private bool _busy;

    /// <summary>An aligner that uses the widest vectors that this CPU has. The results are the same at every width.</summary>
    public Aligner()
        : this(Kernel.Fastest)
    {
    }

    internal Aligner(Kernel kernel, long? wholeTableBytes = null) => _search = new PathSearch(new SearchInput(kernel), wholeTableBytes);

    /// <summary>Finds the warp of <paramref name="perceiver"/> that matches <paramref name="target"/> best under a setting.</summary>
    /// <param name="target">The target's curve at two or more equally spaced times.</param>
    /// <param name="perceiver">The perceiver's curve at the same times.</param>
    /// <param name="stepSeconds">The time between neighbouring points.</param>
    /// <param name="setting">The method and its parameters.</param>
    /// <exception cref="ArgumentException">The curves differ in length or are too short, a number is not finite, or the step is not positive.</exception>
    /// <exception cref="InvalidOperationException">Another thread is using this aligner.</exception>
    public AlignmentResult Align(ReadOnlySpan<double> target, ReadOnlySpan<double> perceiver, double stepSeconds, AlignmentSetting setting)
    {
        CurveChecks.ThrowIfNotCurve(target, nameof(target));
        CurveChecks.ThrowIfNotCurve(perceiver, nameof(perceiver));
        AlignmentOutcome outcome = null!;
        AlignAll(target, perceiver, stepSeconds, [setting], new Span<AlignmentOutcome>(ref outcome));

        double[] aligned = new double[target.Length], lagSeconds = new double[target.Length];
        outcome.Lag.Apply(perceiver, aligned);
        outcome.Lag.Lags(lagSeconds);
        Dense.Scale(lagSeconds, stepSeconds);
        return new AlignmentResult(outcome.Measures, aligned, lagSeconds);
    }

    /// <summary>The most memory that an aligner holds for <see cref="AlignAll"/> with these arguments.</summary>
    internal static long WorkspaceBytes(int count, double stepSeconds, ReadOnlySpan<AlignmentSetting> settings)
    {
        var requests = Requests(count, stepSeconds, settings, new PathSearch.Request[settings.Length]);
        return CurvePair.Bytes(count) + (requests.IsEmpty ? 0 : PathSearch.Bytes(count, requests));
    }

    /// <summary>Aligns one pair under each setting. An outcome's bits depend on the curves and its own setting alone.</summary>
    internal void AlignAll(
        ReadOnlySpan<double> target,
        ReadOnlySpan<double> perceiver,
        double stepSeconds,
        ReadOnlySpan<AlignmentSetting> settings,
        Span<AlignmentOutcome> outcomes)
    {
        CurveChecks.ThrowIfNotOnOneGrid(target, perceiver, stepSeconds);
        ArgumentOutOfRangeException.ThrowIfLessThan(target.Length, 2);
        ArgumentOutOfRangeException.ThrowIfLessThan(outcomes.Length, settings.Length);

        // The kernel does not check bounds, so sharing its workspace would do worse than give wrong numbers.
        if (Interlocked.Exchange(ref _busy, true))
        {
            throw new InvalidOperationException("This Aligner is in use on another thread. Give each thread its own.");
        }

        try
        {
            _pair.Load(target, perceiver, stepSeconds);
            AlignLoaded(stepSeconds, settings, outcomes);
        }
        finally
        {
            Volatile.Write(ref _busy, false);
        }
    }

    private void AlignLoaded(double stepSeconds, ReadOnlySpan<AlignmentSetting> settings, Span<AlignmentOutcome> outcomes)
    {
        for (var i = 0; i < settings.Length; i++)
        {
            if (!settings[i].IsElastic())
            {
                var band = settings[i].BandCells(_pair.Count, stepSeconds);
                var delay = FixedDelay.Best(_pair.UnitTarget, _pair.UnitPerceiver, band);
                outcomes[i] = _pair.OutcomeOfDelay(delay, settings[i].NuSeconds is not null && delay == band);
            }
        }

        Workspace.Reserve(ref _requests, settings.Length);
        if (Requests(_pair.Count, stepSeconds, settings, _requests) is { IsEmpty: false } requests)
        {
            _search.Run(_pair, requests, outcomes);
        }
    }

    private static Span<PathSearch.Request> Requests(int count, double stepSeconds, ReadOnlySpan<AlignmentSetting> settings, Span<PathSearch.Request> buffer)
    {
        var length = 0;
        for (var i = 0; i < settings.Length; i++)
        {
            if (settings[i].IsElastic())
            {
                buffer[length++] = new(i, settings[i].BandCells(count, stepSeconds), settings[i].Kappa(count), settings[i].NuSeconds is not null);
            }
        }

        return buffer[..length];
    }
}
