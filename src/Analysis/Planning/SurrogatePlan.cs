using Empalign.Core.Curves;
using Empalign.Core.Statistics;

namespace Empalign.Analysis.Planning;

/// <summary>The surrogates of each alignment, shared among several jobs so that no job is long.</summary>
internal readonly record struct SurrogatePlan(int Count, int PerJob, long Seed)
{
    public int Parts => Count == 0 ? 0 : ((Count - 1) / PerJob) + 1;

    /// <summary>The surrogates of a part, counting parts from 1, for a curve of so many cells.</summary>
    public IEnumerable<Surrogate> Draw(int part, Ratings ratings, int cells)
    {
        // Seeding by the samples keeps a perceiver's draws the same when others join the study, and needs no name.
        var seed = SeededRandom.Derive(SeededRandom.Derive((ulong)Seed, ratings.TimesSeconds), ratings.Values);
        for (var number = (part - 1) * PerJob; number < Math.Min(Count, part * PerJob); number++)
        {
            var random = new SeededRandom(SeededRandom.Derive(seed, number));
            yield return new Surrogate(OffsetCells: random.Next(cells), Sign: random.Next(2) == 0 ? 1 : -1);
        }
    }
}

/// <summary>A curve that moves as the perceiver's does, but is unrelated to the target: its first differences, rotated, signed and summed again.</summary>
internal readonly record struct Surrogate(int OffsetCells, int Sign)
{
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
