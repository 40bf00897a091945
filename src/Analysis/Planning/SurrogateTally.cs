using Empalign.Core.Alignment;
using Empalign.Core.Curves;

namespace Empalign.Analysis.Planning;

/// <summary>
/// Tallies one pair's surrogates under some settings. It aligns each distinct one once, and counts it each time that it is drawn.
/// Adding in the order of the draws gives the bits that aligning every draw would.
/// </summary>
internal sealed class SurrogateTally
{
    // A surrogate that is the real curve again differs from it by rounding, and must count as a tie.
    private const double TieInR = 1e-12;

    private readonly Dictionary<Surrogate, Score[]> _scores = [];
    private readonly SurrogatePlan _plan;
    private readonly ulong _seed;
    private readonly int _cells;
    private readonly Func<Surrogate?, AlignmentOutcome[]> _align;
    private readonly AlignmentOutcome[] _observed;

    /// <param name="plan">The draws.</param>
    /// <param name="ratings">The perceiver's samples.</param>
    /// <param name="cells">Those of the grid.</param>
    /// <param name="align">Aligns a surrogate, or the real curve for null, under each setting.</param>
    public SurrogateTally(SurrogatePlan plan, Ratings ratings, int cells, Func<Surrogate?, AlignmentOutcome[]> align)
    {
        (_plan, _seed, _cells, _align) = (plan, plan.SeedOf(ratings), cells, align);
        _observed = align(null);

        // Rounding can flip a path, and an exact test must count the real curve whatever happens.
        if (plan.IsExhaustive)
        {
            _scores[Surrogate.Identity] = ScoresOf(_observed);
        }
    }

    /// <summary>A result for each setting.</summary>
    public JobResult[] OfPart(int part)
    {
        var sumZ = new double[_observed.Length];
        var atLeastObserved = new int[_observed.Length];
        foreach (var surrogate in _plan.Draw(part, _seed, _cells))
        {
            if (!_scores.TryGetValue(surrogate, out var scores))
            {
                _scores[surrogate] = scores = ScoresOf(_align(surrogate));
            }

            for (var i = 0; i < scores.Length; i++)
            {
                sumZ[i] += scores[i].Z;
                atLeastObserved[i] += scores[i].ReachesObserved ? 1 : 0;
            }
        }

        return [.. sumZ.Zip(atLeastObserved, (sum, count) => new JobResult.Tallied(sum, count))];
    }

    private Score[] ScoresOf(AlignmentOutcome[] outcomes) => [.. outcomes.Zip(_observed, ScoreOf)];

    private static Score ScoreOf(AlignmentOutcome outcome, AlignmentOutcome observed)
    {
        var r = double.IsNaN(outcome.Measures.R) ? 0 : outcome.Measures.R;
        return new Score(Measures.FisherZOf(r), r >= observed.Measures.R - TieInR);
    }

    private readonly record struct Score(double Z, bool ReachesObserved);
}
