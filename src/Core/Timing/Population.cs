using System.Runtime.CompilerServices;
using Empalign.Core.Curves;

namespace Empalign.Core.Timing;

/// <summary>
/// A normal population whose mean and spread are learnt from its members, by weighing a fixed set of candidates.
/// It serves for the raters' lags, and for the stimuli's shifts. A member is known by its likelihood of each value.
/// </summary>
internal sealed class Population
{
    private readonly int _values;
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
        _values = valueCount;
        _byCandidate = new double[candidates.Count * valueCount];
        _byValue = new double[candidates.Count * valueCount];
        _weights = new double[candidates.Count];
        _fits = new double[candidates.Count];
        _prior = new double[valueCount];
        for (var c = 0; c < candidates.Count; c++)
        {
            var bell = _byCandidate.AsSpan(c * valueCount, valueCount);
            Bell.Fill(bell, stepSeconds, candidates[c].MeanSeconds, candidates[c].SdSeconds);
            for (var value = 0; value < valueCount; value++)
            {
                _byValue[(value * candidates.Count) + c] = bell[value];
            }
        }

        Reset();
        Settle();
    }

    /// <summary>The log-likelihood of all the members that were added since <see cref="Reset"/>.</summary>
    public double LogLikelihood { get; private set; }

    /// <summary>After <see cref="Settle"/>: the distribution of someone who is not among them.</summary>
    public ReadOnlySpan<double> Prior => _prior;

    public void Reset()
    {
        Array.Fill(_weights, 1.0 / _weights.Length);
        LogLikelihood = 0;
    }

    public void Add(ReadOnlySpan<double> likelihood)
    {
        Fit(likelihood);
        LogLikelihood += PortableMath.Log(Vectors.Combine(_weights, _fits));
    }

    /// <summary>Works out <see cref="Prior"/> from the members so far.</summary>
    public void Settle() => Mix(_weights, _prior);

    /// <summary>Fills in the prior of one of the members from all the others, so that its own ratings do not count twice.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void PriorWithout(ReadOnlySpan<double> likelihood, Span<double> prior)
    {
        Fit(likelihood);
        for (var c = 0; c < _fits.Length; c++)
        {
            _fits[c] = _weights[c] / _fits[c];
        }

        Vectors.Normalize(_fits);
        Mix(_fits, prior);
    }

    // No bell is below 1e-11 anywhere, so values far less likely than that change no fit.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fit(ReadOnlySpan<double> likelihood)
    {
        Array.Clear(_fits);
        for (var value = 0; value < _values; value++)
        {
            if (likelihood[value] > 1e-20)
            {
                Vectors.AddScaled(_fits, _byValue.AsSpan(value * _fits.Length), likelihood[value]);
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
                Vectors.AddScaled(prior, _byCandidate.AsSpan(c * _values), weights[c]);
            }
        }
    }
}
