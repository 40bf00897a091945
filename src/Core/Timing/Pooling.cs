using System.Runtime.CompilerServices;

namespace Empalign.Core.Timing;

/// <summary>What pooling finds.</summary>
/// <param name="Lags">By rater.</param>
/// <param name="UnsettledSeconds">Null if it settled. If it ran out of sweeps, the most that the last of them moved a rater's lag.</param>
internal sealed record PooledLags(RaterLag[] Lags, double? UnsettledSeconds = null);

/// <summary>
/// Shares what a study's pairs say about their habits. A pair's usual lag is its rater's lag, plus its stimulus's shift, plus scatter.
/// The raters' mean and spread, the shifts, the scatter and the drifts' weights are learnt in turn until they settle.
/// A pair's prior then comes from everything but its own profile.
/// </summary>
internal sealed class Pooling
{
    public const int MostSweeps = 25;

    private const double SettledDriftWeight = 0.005;

    // These many raters and pairs pin down the population. Beyond them, the cost of a sweep would grow by much and its result by nothing.
    private const int MostSampledRaters = 2000;

    // The scatter is chosen once the shifts are roughly known. A wider one must explain the ratings better by this much, in log-likelihood.
    private const int SweepOfScatter = 2;
    private const double GainForWiderScatter = 2;

    // The learnt weights of the drifts are drawn towards the usual ones, as if by this many more pairs for each.
    private const double PriorPairsPerPair = 0.1;

    private static readonly double[] ScattersSeconds = [0.6, 0.9, 1.4, 2, 3];
    private static readonly double[] SpreadsSeconds = [0.25, 0.35, 0.5, 0.7, 1, 1.4, 2, 2.8, 4, 8];

    private readonly ProfileTable _profiles;
    private readonly ArraySegment<int>[] _pairsByRater;
    private readonly HashSet<int> _sample;
    private readonly Population _raters;
    private readonly StimulusShifts _shifts;
    private readonly double[] _driftWeights = [.. LagLattice.UsualDriftWeights];
    private readonly double[] _driftCounts = new double[LagLattice.DriftSeconds.Length];
    private readonly int _lagCount;
    private readonly int _usualCount;
    private PairScatter _scatter;

    // For the rater in hand: each pair's likelihood of the usual lags and of the rater's, and the product of the latter.
    private readonly double[] _rater;
    private double[] _ofUsual = [];
    private double[] _ofRater = [];

    private Pooling(ProfileTable profiles)
    {
        _profiles = profiles;
        _pairsByRater = profiles.PairsByRater();
        _usualCount = profiles.Lattice.UsualCount;
        _lagCount = PairScatter.RaterLagCount(profiles.Lattice);
        _rater = new double[_lagCount];
        _shifts = new StimulusShifts(profiles);
        _scatter = new PairScatter(profiles.Lattice, ScattersSeconds[0]);

        var means = Enumerable.Range(-_lagCount / 2, _lagCount).Select(step => step * PairScatter.StepSeconds);
        _raters = new Population(_lagCount, PairScatter.StepSeconds, [.. means.SelectMany(mean => SpreadsSeconds.Select(sd => (mean, sd)))]);
        var rated = Enumerable.Range(0, profiles.RaterCount).Where(rater => _pairsByRater[rater].Count > 0).ToList();
        var sampled = Math.Min(rated.Count, MostSampledRaters);
        _sample = [.. Enumerable.Range(0, sampled).Select(i => rated[(int)((long)i * rated.Count / sampled)])];
    }

    private delegate void PairVisit(int pair, ReadOnlySpan<double> ofUsual, ReadOnlySpan<double> raterWithoutPair);

    /// <param name="profiles">The study's pairs.</param>
    /// <param name="priorOf">Where a pair's prior goes: room for <see cref="PairPrior.Length"/> numbers.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static PooledLags Pool(ProfileTable profiles, Func<int, Span<float>> priorOf, CancellationToken cancellation)
    {
        if (!LagDoubts.AnyoneFollows(profiles))
        {
            return new PooledLags(Unpooled(profiles, priorOf));
        }

        var pooling = new Pooling(profiles);
        RaterLag[] beforeLast = [];
        for (var sweep = 0; sweep < MostSweeps; sweep++)
        {
            beforeLast = sweep == MostSweeps - 1 ? pooling.Conclude(priorOf, cancellation) : [];
            if (pooling.Sweep(sweep, cancellation))
            {
                return new PooledLags(pooling.Conclude(priorOf, cancellation));
            }
        }

        var lags = pooling.Conclude(priorOf, cancellation);
        return new PooledLags(lags, lags.Zip(beforeLast, (now, before) => now.Lag?.MeanSeconds - before.Lag?.MeanSeconds).Max(move => Math.Abs(move ?? 0)));
    }

    // With nobody who follows, the raters' mean and spread would be fitted to noise, and would give everyone a confident lag.
    private static RaterLag[] Unpooled(ProfileTable profiles, Func<int, Span<float>> priorOf)
    {
        for (var pair = 0; pair < profiles.Pairs.Count; pair++)
        {
            PairPrior.Flat(priorOf(pair));
        }

        return Array.ConvertAll(profiles.PairsByRater(), pairs => LagDoubts.WithoutLag(EntriesOf(profiles, pairs)));
    }

    private static List<ProfileTable.PairEntry> EntriesOf(ProfileTable profiles, ArraySegment<int> pairs) => [.. pairs.Select(pair => profiles.Pairs[pair])];

    /// <summary>Learns everything once more, and returns whether it has settled.</summary>
    private bool Sweep(int sweep, CancellationToken cancellation)
    {
        if (sweep == SweepOfScatter)
        {
            ChooseScatter();
        }

        FitRaters();
        Array.Fill(_driftCounts, 1);
        Dense.AddScaled(PriorPairsPerPair * _profiles.Pairs.Count, LagLattice.UsualDriftWeights, _driftCounts);
        PairVisit count = CountPair;
        for (var rater = 0; rater < _pairsByRater.Length; rater++)
        {
            cancellation.ThrowIfCancellationRequested();
            VisitPairs(rater, count);
        }

        Dense.Normalize(_driftCounts);
        var driftsMoved = _driftCounts.Zip(_driftWeights, (now, before) => Math.Abs(now - before)).Max() > SettledDriftWeight;
        _driftCounts.CopyTo(_driftWeights, 0);
        var shiftsMoved = _shifts.Update() > 1;
        return sweep >= SweepOfScatter && !driftsMoved && !shiftsMoved;
    }

    /// <summary>Each rater's lag and each pair's prior, by what is learnt so far. It changes nothing that a later sweep reads.</summary>
    private RaterLag[] Conclude(Func<int, Span<float>> priorOf, CancellationToken cancellation)
    {
        FitRaters();
        var shifts = _profiles.Pairs.CountBy(pair => _shifts.TicksOf(pair.Stimulus)).Select(shift => (shift.Key, (double)shift.Value / _profiles.Pairs.Count));
        var meanLags = new MeanLagMap(_profiles.Lattice, _scatter, shifts);
        var usual = new double[_usualCount];
        var lags = new RaterLag[_pairsByRater.Length];
        PairVisit writePrior = (pair, _, rater) =>
        {
            _scatter.ToUsual(rater, ShiftOf(pair), usual);
            PairPrior.Pack(_driftWeights, usual, priorOf(pair));
        };
        for (var rater = 0; rater < lags.Length; rater++)
        {
            cancellation.ThrowIfCancellationRequested();
            var pairs = EntriesOf(_profiles, _pairsByRater[rater]);
            VisitPairs(rater, writePrior);
            var lag = meanLags.Of(_rater);
            lags[rater] = pairs.Count == 0 ? LagDoubts.WithoutLag(pairs) : new RaterLag(pairs.Count, lag, LagDoubts.Of(pairs, lag, _profiles.Lattice));
        }

        return lags;
    }

    private void ChooseScatter()
    {
        var best = (Scatter: _scatter, LogLikelihood: FitRaters() + GainForWiderScatter);
        foreach (var sd in ScattersSeconds[1..])
        {
            _scatter = new PairScatter(_profiles.Lattice, sd);
            var logLikelihood = FitRaters();
            best = logLikelihood > best.LogLikelihood ? (_scatter, logLikelihood) : best;
        }

        _scatter = best.Scatter;
    }

    /// <summary>Learns the raters' population from the sample, and returns the sample's log-likelihood.</summary>
    private double FitRaters()
    {
        double logScale = 0;
        _raters.Reset();
        foreach (var rater in _sample)
        {
            logScale += Load(rater);
            _raters.Add(_rater);
        }

        _raters.UpdatePrior();
        return logScale + _raters.LogLikelihood;
    }

    /// <summary>Takes a rater in hand, and returns the logarithm of the factor by which their likelihood was scaled down.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Load(int rater)
    {
        var pairs = _pairsByRater[rater];
        Workspace.Reserve(ref _ofUsual, (long)pairs.Count * _usualCount);
        Workspace.Reserve(ref _ofRater, (long)pairs.Count * _lagCount);
        Array.Fill(_rater, 1);
        var scale = ExtendedDouble.One;
        for (var i = 0; i < pairs.Count; i++)
        {
            var ofUsual = _ofUsual.AsSpan(i * _usualCount, _usualCount);
            var ofRater = _ofRater.AsSpan(i * _lagCount, _lagCount);
            LagLattice.MixDrifts(_profiles.Likelihoods(pairs[i]), ofUsual);
            _scatter.ToRater(ofUsual, ShiftOf(pairs[i]), ofRater);
            scale *= Dense.MultiplyAndNormalize(_rater, ofRater);
        }

        return scale.Log;
    }

    /// <summary>Leaves the rater's posterior in hand, and visits each pair with what all else says of the rater's lag.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void VisitPairs(int rater, PairVisit visit)
    {
        Load(rater);
        Span<double> others = stackalloc double[_lagCount];
        _raters.Prior.CopyTo(others);
        if (_sample.Contains(rater))
        {
            _raters.PriorWithout(_rater, others);
        }

        Dense.MultiplyAndNormalize(_rater, others);
        var pairs = _pairsByRater[rater];
        for (var i = 0; i < pairs.Count; i++)
        {
            var ofRater = _ofRater.AsSpan(i * _lagCount, _lagCount);
            for (var lag = 0; lag < others.Length; lag++)
            {
                others[lag] = _rater[lag] / ofRater[lag];
            }

            Dense.Normalize(others);
            visit(pairs[i], _ofUsual.AsSpan(i * _usualCount, _usualCount), others);
        }
    }

    /// <summary>Counts what a pair says of the drifts' weights, and of its stimulus's shift.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CountPair(int pair, ReadOnlySpan<double> ofUsual, ReadOnlySpan<double> rater)
    {
        Span<double> usual = stackalloc double[_usualCount];
        Span<double> drifts = stackalloc double[_driftWeights.Length];
        _scatter.ToUsual(rater, ShiftOf(pair), usual);
        for (var drift = 0; drift < drifts.Length; drift++)
        {
            var likelihoods = _profiles.Likelihoods(pair)[(drift * _usualCount)..];
            for (var i = 0; i < usual.Length; i++)
            {
                drifts[drift] += usual[i] * likelihoods[i];
            }
        }

        Dense.MultiplyAndNormalize(drifts, _driftWeights);
        Dense.AddScaled(1, drifts, _driftCounts);

        var stimulus = _profiles.Pairs[pair].Stimulus;
        if (_shifts.IsLearnt(stimulus))
        {
            Span<double> ofShift = stackalloc double[PairScatter.ShiftCount];
            _scatter.ToShift(ofUsual, rater, ofShift);
            _shifts.Add(stimulus, ofShift);
        }
    }

    private int ShiftOf(int pair) => _shifts.TicksOf(_profiles.Pairs[pair].Stimulus);
}
