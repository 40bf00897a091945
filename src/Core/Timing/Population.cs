using System.Runtime.CompilerServices;

namespace Empalign.Core.Timing;

/// <summary>
/// A normal population whose mean and spread are learnt from its members, by weighing a fixed set of candidates.
/// It serves for the raters' lags, and for the stimuli's shifts. A member is known by its likelihood of each value.
/// </summary>
internal sealed class Population
{
    private readonly double[] _byCandidate;
    private readonly double[] _byValue;
    private readonly double[] _weights;
    private readonly double[] _fits;
    private readonly double[] _prior;

    /// <param name="valueCount">The values that a member can take, which lie symmetrically around 0.</param>
    /// <param name="stepSeconds">The distance between them.</param>
    /// <param name="candidates">The populations to weigh.</param>
    public Population(int valueCount, double stepSeconds, IReadOnlyList<(double MeanSeconds, double SdSeconds)> candidates)
    {
        _byCandidate = new double[candidates.Count * valueCount];
        _byValue = new double[candidates.Count * valueCount];
        _weights = new double[candidates.Count];
        _fits = new double[candidates.Count];
        _prior = new double[valueCount];
        for (var c = 0; c < candidates.Count; c++)
        {
            var normal = _byCandidate.AsSpan(c * valueCount, valueCount);
            DiscreteNormal.Fill(normal, stepSeconds, candidates[c].MeanSeconds, candidates[c].SdSeconds);
            for (var value = 0; value < valueCount; value++)
            {
                _byValue[(value * candidates.Count) + c] = normal[value];
            }
        }

        Reset();
        UpdatePrior();
    }

    /// <summary>The log-likelihood of all the members that were added since <see cref="Reset"/>.</summary>
    public double LogLikelihood { get; private set; }

    /// <summary>After <see cref="UpdatePrior"/>: the distribution of someone who is not among them.</summary>
    public ReadOnlySpan<double> Prior => _prior;

    public void Reset()
    {
        Array.Fill(_weights, 1.0 / _weights.Length);
        LogLikelihood = 0;
    }

    public void Add(ReadOnlySpan<double> likelihood)
    {
        Fit(likelihood);
        LogLikelihood += PortableMath.Log(Dense.MultiplyAndNormalize(_weights, _fits));
    }

    /// <summary>Works out <see cref="Prior"/> from the members so far.</summary>
    public void UpdatePrior() => Mix(_weights, _prior);

    /// <summary>Fills in the prior of one of the members from all the others, so that its own ratings do not count twice.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void PriorWithout(ReadOnlySpan<double> likelihood, Span<double> prior)
    {
        Fit(likelihood);
        for (var c = 0; c < _fits.Length; c++)
        {
            _fits[c] = _weights[c] / _fits[c];
        }

        Dense.Normalize(_fits);
        Mix(_fits, prior);
    }

    // No candidate is below 1e-11 anywhere, so values far less likely than that change no fit.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fit(ReadOnlySpan<double> likelihood)
    {
        Array.Clear(_fits);
        for (var value = 0; value < _prior.Length; value++)
        {
            if (likelihood[value] > 1e-20)
            {
                Dense.AddScaled(likelihood[value], _byValue.AsSpan(value * _fits.Length, _fits.Length), _fits);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Mix(ReadOnlySpan<double> weights, Span<double> prior)
    {
        prior.Clear();
        for (var c = 0; c < weights.Length; c++)
        {
            if (weights[c] > 1e-15)
            {
                Dense.AddScaled(weights[c], _byCandidate.AsSpan(c * _prior.Length, _prior.Length), prior);
            }
        }
    }
}

/// <summary>The normal distribution on a few equally spaced points.</summary>
internal static class DiscreteNormal
{
    // However far a point is from the centre, the ratings can still prove it right.
    private const double Floor = 1e-9;

    /// <summary>Fills in the probabilities of points that lie symmetrically around 0. A centre beyond them favours the nearest.</summary>
    public static void Fill(Span<double> probabilities, double stepSeconds, double centreSeconds, double sdSeconds)
    {
        var first = -(probabilities.Length - 1) / 2.0 * stepSeconds;
        var beyond = Math.Max(0, Math.Abs(centreSeconds) + first) / sdSeconds;
        for (var i = 0; i < probabilities.Length; i++)
        {
            var distance = (first + (i * stepSeconds) - centreSeconds) / sdSeconds;
            var exponent = ((beyond * beyond) - (distance * distance)) / 2;
            probabilities[i] = (exponent < -40 ? 0 : PortableMath.Exp(exponent)) + Floor;
        }

        Dense.Normalize(probabilities);
    }
}

/// <summary>How much later than usual people are on each stimulus. The shifts are centred on 0, and shrunk as far as their spread suggests.</summary>
internal sealed class StimulusShifts
{
    // With fewer raters, a stimulus's shift cannot be told from their own lags.
    private const int FewestRaters = 3;
    private const int Count = PairScatter.ShiftCount;

    private static readonly double[] SpreadsSeconds = [0.1, 0.25, 0.5, 1, 2];

    private readonly Population _population = new(Count, PairScatter.StepSeconds, Array.ConvertAll(SpreadsSeconds, sd => (0.0, sd)));
    private readonly Dictionary<int, double[]> _likelihoods;
    private readonly int[] _ticks;

    public StimulusShifts(ProfileTable profiles)
    {
        var shared = profiles.Pairs.CountBy(pair => pair.Stimulus).Where(raters => raters.Value >= FewestRaters).ToList();
        _likelihoods = shared.Count < 2 ? [] : shared.ToDictionary(raters => raters.Key, _ => Enumerable.Repeat(1.0, Count).ToArray());
        _ticks = new int[profiles.StimulusCount];
    }

    public int TicksOf(int stimulus) => _ticks[stimulus];

    public bool IsLearnt(int stimulus) => _likelihoods.ContainsKey(stimulus);

    public void Add(int stimulus, ReadOnlySpan<double> likelihood) => Dense.MultiplyAndNormalize(_likelihoods[stimulus], likelihood);

    /// <summary>Moves each shift to its posterior mean under the pairs that were added, forgets those, and returns the largest move in ticks.</summary>
    public int Update()
    {
        _population.Reset();
        foreach (var likelihood in _likelihoods.Values)
        {
            _population.Add(likelihood);
        }

        _population.UpdatePrior();
        var means = _likelihoods.ToDictionary(stimulus => stimulus.Key, stimulus => MeanTicks(stimulus.Value));
        var centre = means.Values.DefaultIfEmpty().Average();
        var largestMove = 0;
        foreach (var (stimulus, mean) in means)
        {
            const int MostTicks = PairScatter.ShiftReach * PairScatter.TicksPerStep;
            var ticks = (int)Math.Clamp(Math.Round(mean - centre), -MostTicks, MostTicks);
            largestMove = Math.Max(largestMove, Math.Abs(ticks - _ticks[stimulus]));
            _ticks[stimulus] = ticks;
            Array.Fill(_likelihoods[stimulus], 1);
        }

        return largestMove;
    }

    private double MeanTicks(double[] likelihood)
    {
        Dense.MultiplyAndNormalize(likelihood, _population.Prior);
        return LagInterval.Of(likelihood, PairScatter.TicksPerStep).MeanSeconds;
    }
}
