using Empalign.Analysis.Methods;
using Empalign.Core.Alignment;
using Empalign.Core.Curves;
using Empalign.Core.Statistics;

namespace Empalign.Analysis.Planning;

/// <summary>The surrogates of each alignment, shared among several jobs so that no job is long.</summary>
/// <param name="Count">How many are drawn. The same one may be drawn again.</param>
/// <param name="PerJob">How many of those draws a job tallies.</param>
/// <param name="Seed">The run's.</param>
/// <param name="IsExhaustive">Whether each distinct surrogate is taken once, and none is drawn at random.</param>
internal readonly record struct SurrogatePlan(int Count, int PerJob, long Seed, bool IsExhaustive = false)
{
    public int Parts => Count == 0 ? 0 : ((Count - 1) / PerJob) + 1;

    public static SurrogatePlan Of(AnalysisOptions options, Grid? grid) =>
        new(options.AllSurrogates ? DistinctOn(grid) : options.Surrogates, PerJob: 1, options.Seed, options.AllSurrogates);

    /// <summary>How many different surrogates a curve has: one for each offset and sign.</summary>
    public static int DistinctOn(Grid? grid) => grid is { } on ? 2 * (on.Count - 1) : 0;

    /// <summary>Whether so many are drawn that a third or more are repeats.</summary>
    public bool RepeatsOn(Grid? grid) => !IsExhaustive && Count >= DistinctOn(grid);

    /// <summary>What names a perceiver's draws. It is the same when others join the study, and needs no name.</summary>
    public ulong SeedOf(Ratings ratings) => SeededRandom.Derive(SeededRandom.Derive((ulong)Seed, ratings.TimesSeconds), ratings.Values);

    /// <summary>The surrogates of a part, counting parts from 1, for a curve of so many cells.</summary>
    public IEnumerable<Surrogate> Draw(int part, ulong perceiverSeed, int cells)
    {
        for (var number = (part - 1) * PerJob; number < Math.Min(Count, part * PerJob); number++)
        {
            var random = new SeededRandom(SeededRandom.Derive(perceiverSeed, number));
            yield return IsExhaustive
                ? new Surrogate(OffsetCells: number / 2, Sign: number % 2 == 0 ? 1 : -1)
                : new Surrogate(OffsetCells: random.Next(cells), Sign: random.Next(2) == 0 ? 1 : -1);
        }
    }

    /// <summary>The p-value when so many surrogates reach the observed r. The real curve counts once: an exhaustive plan has it already.</summary>
    public double PValue(int atLeastObserved) => IsExhaustive ? (double)atLeastObserved / Count : (1.0 + atLeastObserved) / (1.0 + Count);
}

/// <summary>A curve that moves as the perceiver's does, but is unrelated to the target: its first differences, rotated, signed and summed again.</summary>
internal readonly record struct Surrogate(int OffsetCells, int Sign)
{
    /// <summary>The real curve again, but for rounding.</summary>
    public static Surrogate Identity { get; } = new(OffsetCells: 0, Sign: 1);

    public double[] Of(double[] curve)
    {
        var surrogate = new double[curve.Length];
        var cells = curve.Length - 1;
        surrogate[0] = curve[0];
        for (var i = 0; i < cells; i++)
        {
            var from = (i + OffsetCells) % cells;
            surrogate[i + 1] = surrogate[i] + (Sign * (curve[from + 1] - curve[from]));
        }

        return surrogate;
    }
}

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
