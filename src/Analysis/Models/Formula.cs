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

/// <summary>A model's fixed effects. Every interaction's parts are among them.</summary>
/// <param name="InR">The user's formula, with each name as R must have it.</param>
/// <param name="Predictors">In the order of their first mention.</param>
/// <param name="Terms">In R's order, without the intercept.</param>
internal sealed record Formula(string InR, IReadOnlyList<Predictor> Predictors, IReadOnlyList<Term> Terms)
{
    /// <summary>The categories that the user gave a random intercept, as in (1 | site). They are not in <see cref="InR"/>.</summary>
    public IReadOnlyList<Predictor> Groupings { get; init; } = [];

    /// <summary>All that the user wrote.</summary>
    public string WithGroupings => With(Groupings.Select(category => category.Spelt));

    /// <summary>The fixed effects, and a random intercept for each of these.</summary>
    public string With(IEnumerable<string> intercepts) => string.Join(" + ", intercepts.Select(name => $"(1 | {name})").Prepend(InR));

    /// <summary>As R labels it.</summary>
    public string Label(Term term) => string.Join(':', term.Predictors.Select(index => Predictors[index].InR));

    /// <summary>By the user's own headers.</summary>
    public string Words(Term term) => string.Join(':', term.Predictors.Select(index => Predictors[index].Column));

    public bool IsCategorical(Term term) => term.Predictors.All(index => Predictors[index].IsCategory);
}

/// <summary>A formula cannot be used. The message completes a sentence that has quoted it.</summary>
internal sealed class FormulaException(string message) : Exception(message)
{
    /// <summary>Whether it names a column that the study does not have.</summary>
    public bool LacksColumn { get; init; }
}
