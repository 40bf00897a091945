using Empalign.Analysis.Methods;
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
