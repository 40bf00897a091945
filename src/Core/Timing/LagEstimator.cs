using Empalign.Core.Alignment;
using Empalign.Core.Curves;

namespace Empalign.Core.Timing;

/// <summary>A target's and a perceiver's ratings of one stimulus, at the same equally spaced times.</summary>
public sealed class RatedPair
{
    /// <summary>Copies the ratings. NaN is a missing sample, and a long run of them is a gap, which carries no evidence.</summary>
    /// <param name="target">The target's ratings, of which at least two are not missing.</param>
    /// <param name="perceiver">The perceiver's, likewise.</param>
    /// <param name="stepSeconds">The time between samples.</param>
    /// <exception cref="ArgumentException">The ratings differ in length, are infinite or too few, or the step is not positive.</exception>
    public RatedPair(ReadOnlySpan<double> target, ReadOnlySpan<double> perceiver, double stepSeconds)
    {
        CurveChecks.ThrowIfNotOnOneGrid(target, perceiver, stepSeconds);
        Target = Present(target.ToArray(), stepSeconds, nameof(target));
        Perceiver = Present(perceiver.ToArray(), stepSeconds, nameof(perceiver));
        Grid = new Grid(0, (target.Length - 1) * stepSeconds, target.Length);
    }

    internal Ratings Target { get; }

    internal Ratings Perceiver { get; }

    internal Grid Grid { get; }

    private static Ratings Present(double[] values, double stepSeconds, string name)
    {
        var present = values.Index().Where(sample => !double.IsNaN(sample.Item)).ToList();
        var ratings = new Ratings([.. present.Select(sample => sample.Index * stepSeconds)], [.. present.Select(sample => sample.Item)]);
        CurveChecks.ThrowIfNotCurve(ratings.Values, name);
        return ratings;
    }
}

/// <summary>
/// The `bayes` method: finds how late a perceiver is by averaging over all lag paths within ±ν. Give it the ratings as they were recorded,
/// without smoothing. It keeps its workspace between calls, so reuse one. Calls from several threads take turns.
/// </summary>
public sealed class LagEstimator
{
    private const long MostWorkspaceBytes = 1L << 30;

    private readonly PairModel _model = new();
    private readonly LagMeasures _measures = new();
    private readonly Lock _oneAtATime = new();

    /// <summary>Estimates one pair's lag from its own ratings alone.</summary>
    /// <param name="pair">The two ratings.</param>
    /// <param name="nuSeconds">The largest lag to allow, from 0 to 60.</param>
    /// <exception cref="ArgumentException">ν is outside its range, or the pair lasts so long that it would need over 1 GB at that ν.</exception>
    public LagEstimate Estimate(RatedPair pair, double nuSeconds)
    {
        var lattice = LatticeOf(nuSeconds);
        var prior = new float[PairPrior.Length(lattice)];
        PairPrior.Flat(prior);
        return Estimate(pair, lattice, prior, CancellationToken.None);
    }

    /// <summary>Estimates every pair's lag and every perceiver's, sharing what the pairs say of each perceiver and each stimulus.</summary>
    /// <param name="pairs">The study's ratings, each with its perceiver's and its stimulus's name.</param>
    /// <param name="nuSeconds">The largest lag to allow, from 0 to 60.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="ArgumentException">ν is outside its range, or a pair lasts so long that it would need over 1 GB at that ν.</exception>
    public StudyLags EstimateStudy(
        IReadOnlyList<(string Perceiver, string Stimulus, RatedPair Ratings)> pairs, double nuSeconds, CancellationToken cancellation = default)
    {
        var lattice = LatticeOf(nuSeconds);
        var perceivers = Numbered(pairs.Select(pair => pair.Perceiver));
        var stimuli = Numbered(pairs.Select(pair => pair.Stimulus));
        var profiles = new ProfileTable(lattice, pairs.Count, perceivers.Count, stimuli.Count);
        foreach (var (perceiver, stimulus, ratings) in pairs)
        {
            cancellation.ThrowIfCancellationRequested();
            lock (_oneAtATime)
            {
                Load(ratings, lattice);
                profiles.Add(perceivers[perceiver], stimuli[stimulus], PairProfile.Of(_model));
            }
        }

        var priors = pairs.Select(_ => new float[PairPrior.Length(lattice)]).ToArray();
        var (lags, unsettledSeconds) = Pooling.Pool(profiles, pair => priors[pair], cancellation);
        var estimates = pairs.Zip(priors, (pair, prior) => Estimate(pair.Ratings, lattice, prior, cancellation)).ToList();
        var coarse = pairs.Where(pair => LagDoubts.IsCoarse(pair.Ratings.Target) || LagDoubts.IsCoarse(pair.Ratings.Perceiver))
            .ToLookup(pair => pair.Perceiver);
        var byName = perceivers.ToDictionary(perceiver => perceiver.Key, perceiver => lags[perceiver.Value].WithCoarsePairs(coarse[perceiver.Key].Count()));
        return new StudyLags(estimates, byName, unsettledSeconds);
    }

    private static LagLattice LatticeOf(double nuSeconds) => nuSeconds is >= 0 and <= LagLattice.LargestNuSeconds
        ? LagLattice.Within(nuSeconds)
        : throw new ArgumentOutOfRangeException(nameof(nuSeconds), nuSeconds, "ν must lie from 0 to 60 seconds.");

    private static Dictionary<string, int> Numbered(IEnumerable<string> names) =>
        names.Distinct().Index().ToDictionary(name => name.Item, name => name.Index);

    // Memory grows with the duration, however few the samples, so a step in the wrong unit could take all there is.
    private void Load(RatedPair pair, LagLattice lattice)
    {
        if (PairModel.WorkspaceBytes(Trace.CellCount(pair.Grid), lattice) > MostWorkspaceBytes)
        {
            throw new ArgumentException(
                $"Ratings that last {pair.Grid.EndSeconds} s would need over 1 GB. Check that the step is in seconds, or use a smaller ν.", nameof(pair));
        }

        _model.Load(Trace.Of(pair.Target, pair.Grid), Trace.Of(pair.Perceiver, pair.Grid), lattice);
    }

    private LagEstimate Estimate(RatedPair pair, LagLattice lattice, float[] prior, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var lines = new Smoothing(Spline: false);
        var target = Resampling.OnGrid(pair.Target, pair.Grid, lines);
        var perceiver = Resampling.OnGrid(pair.Perceiver, pair.Grid, lines);
        lock (_oneAtATime)
        {
            Load(pair, lattice);
            _model.Infer(PairPrior.Unpack(prior));
            var outcome = _measures.Outcome(_model, target, perceiver, pair.Grid.StepSeconds);
            return new LagEstimate(outcome, perceiver, new PairTiming(_model.OwnLagSeconds, _model.Evidence()));
        }
    }
}

/// <summary>One pair's lag, at each of the target's times. The arrays are the caller's to keep.</summary>
public sealed class LagEstimate
{
    internal LagEstimate(AlignmentOutcome outcome, double[] perceiver, PairTiming timing)
    {
        var band = (LagBand)outcome.Lag;
        (Measures, OwnLagSeconds, Evidence) = (outcome.Measures, timing.OwnLagSeconds, timing.Evidence);
        Aligned = new double[perceiver.Length];
        LagSeconds = new double[perceiver.Length];
        LowSeconds = new double[perceiver.Length];
        HighSeconds = new double[perceiver.Length];
        band.Apply(perceiver, Aligned);
        band.Lags(LagSeconds);
        band.Bounds(LowSeconds, HighSeconds);
        Array.ForEach([LagSeconds, LowSeconds, HighSeconds], cells => Dense.Scale(cells, band.StepSeconds));
    }

    /// <summary>The empathic accuracy, the distances and the summaries of the lag.</summary>
    public Measures Measures { get; }

    /// <summary>The perceiver's rating at each time plus its lag.</summary>
    public double[] Aligned { get; }

    /// <summary>The posterior mean of the lag. Positive means that the perceiver is late.</summary>
    public double[] LagSeconds { get; }

    /// <summary>The lower edge of the lag's 95% band.</summary>
    public double[] LowSeconds { get; }

    /// <summary>Its upper edge.</summary>
    public double[] HighSeconds { get; }

    /// <summary>The mean lag by this pair's ratings alone, without pooling.</summary>
    public double OwnLagSeconds { get; }

    /// <summary>log₁₀ of the Bayes factor for following the target against not. Below about 1, the pair's own ratings do not tell its lag.</summary>
    public double Evidence { get; }
}

/// <summary>The lags of a whole study.</summary>
public sealed class StudyLags
{
    internal StudyLags(IReadOnlyList<LagEstimate> pairs, IReadOnlyDictionary<string, RaterLag> perceivers, double? unsettledSeconds) =>
        (Pairs, Perceivers, UnsettledSeconds) = (pairs, perceivers, unsettledSeconds);

    /// <summary>In the order in which the pairs were given.</summary>
    public IReadOnlyList<LagEstimate> Pairs { get; }

    /// <summary>By name.</summary>
    public IReadOnlyDictionary<string, RaterLag> Perceivers { get; }

    /// <summary>Null if the pooling settled. If it stopped at its limit of 25 sweeps, the most that the last of them moved a perceiver's lag.</summary>
    public double? UnsettledSeconds { get; }
}
