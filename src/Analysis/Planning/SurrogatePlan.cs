using Empalign.Core.Curves;
using Empalign.Core.Statistics;

namespace Empalign.Analysis.Planning;

/// <summary>The surrogates of each alignment, shared among several jobs so that no job is long.</summary>
internal readonly record struct SurrogatePlan(int Count, int PerJob, long Seed)
{
    public int Parts => Count == 0 ? 0 : ((Count - 1) / PerJob) + 1;

    /// <summary>
    /// The surrogates of a part, counting parts from 1: the curve's first differences, rotated by a random offset,
    /// negated with probability ½, and summed again. Each is written over the one before.
    /// </summary>
    public IEnumerable<double[]> Draw(int part, Ratings ratings, double[] curve)
    {
        // Seeding by the samples keeps a perceiver's draws the same when others join the study, and needs no name.
        var seed = SeededRandom.Derive(SeededRandom.Derive((ulong)Seed, ratings.TimesSeconds), ratings.Values);
        var surrogate = new double[curve.Length];
        var cells = curve.Length - 1;
        for (var number = (part - 1) * PerJob; number < Math.Min(Count, part * PerJob); number++)
        {
            var random = new SeededRandom(SeededRandom.Derive(seed, number));
            var offset = random.Next(cells);
            var sign = random.Next(2) == 0 ? 1 : -1;
            surrogate[0] = curve[0];
            for (var i = 0; i < cells; i++)
            {
                var from = (i + offset) % cells;
                surrogate[i + 1] = surrogate[i] + (sign * (curve[from + 1] - curve[from]));
            }

            yield return surrogate;
        }
    }
}
