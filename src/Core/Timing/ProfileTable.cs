using Empalign.Core.Statistics.Crossed;

namespace Empalign.Core.Timing;

/// <summary>What a pair's ratings say on their own, as the first stage finds it.</summary>
/// <param name="Likelihoods">For each habit, up to a factor.</param>
/// <param name="Evidence">log₁₀ of the Bayes factor for following the target against not.</param>
/// <param name="MovingWindows">About how many windows hold the movement of whichever rating moves less often.</param>
internal sealed record PairProfile(float[] Likelihoods, double Evidence, double MovingWindows)
{
    /// <summary>That of the pair that the model has loaded.</summary>
    public static PairProfile Of(PairModel model)
    {
        var likelihoods = new float[model.Lattice.HabitCount];
        model.Profile(likelihoods);
        return new PairProfile(likelihoods, model.Evidence(), model.MovingWindows);
    }
}

/// <summary>The profiles of a study's pairs, packed so that a million fit in memory. Raters and stimuli go by number.</summary>
/// <param name="lattice">That of the profiles.</param>
/// <param name="mostPairs">How many may be added.</param>
/// <param name="raterCount">The people to pool, of whom some may have no pair.</param>
/// <param name="stimulusCount">Likewise.</param>
internal sealed class ProfileTable(LagLattice lattice, int mostPairs, int raterCount, int stimulusCount)
{
    private readonly float[] _likelihoods = new float[checked(mostPairs * lattice.HabitCount)];
    private readonly List<PairEntry> _pairs = new(mostPairs);

    public LagLattice Lattice => lattice;

    public int RaterCount => raterCount;

    public int StimulusCount => stimulusCount;

    /// <summary>In the order in which they were added.</summary>
    public IReadOnlyList<PairEntry> Pairs => _pairs;

    /// <summary>Pairs are numbered as they are added.</summary>
    public void Add(int rater, int stimulus, PairProfile profile)
    {
        profile.Likelihoods.CopyTo(_likelihoods, _pairs.Count * Lattice.HabitCount);
        _pairs.Add(new PairEntry(rater, stimulus, (float)profile.Evidence, (float)profile.MovingWindows));
    }

    /// <summary>A pair's likelihood of each habit.</summary>
    public ReadOnlySpan<float> Likelihoods(int pair) => _likelihoods.AsSpan(pair * Lattice.HabitCount, Lattice.HabitCount);

    /// <summary>For each rater, the numbers of their pairs.</summary>
    public ArraySegment<int>[] PairsByRater() => new Grouping([.. _pairs.Select(pair => pair.Rater)], RaterCount).Members();

    internal readonly record struct PairEntry(int Rater, int Stimulus, float Evidence, float MovingWindows);
}
