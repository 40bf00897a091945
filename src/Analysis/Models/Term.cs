using System.Numerics;

namespace Empalign.Analysis.Models;

/// <summary>A main effect or an interaction: a set of a formula's predictors, a bit for each. The empty set is the intercept.</summary>
internal readonly record struct Term(uint Bits)
{
    public const int MostPredictors = 32;

    public static Term Intercept => default;

    public int Order => BitOperations.PopCount(Bits);

    /// <summary>Their indices, rising.</summary>
    public int[] Predictors => [.. Enumerable.Range(0, MostPredictors).Where(Has)];

    public static Term Of(params IEnumerable<int> predictors) => new(predictors.Aggregate(0u, (bits, predictor) => bits | (1u << predictor)));

    public bool Has(int predictor) => ((Bits >> predictor) & 1) == 1;

    public bool Contains(Term other) => (Bits & other.Bits) == other.Bits;

    public Term With(Term other) => new(Bits | other.Bits);

    public Term Without(Term other) => new(Bits & ~other.Bits);
}
