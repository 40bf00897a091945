namespace Empalign.Core.Timing;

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
