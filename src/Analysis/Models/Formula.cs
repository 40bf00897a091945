namespace Empalign.Analysis.Models;

/// <summary>A model's fixed effects. Every interaction's parts are among them.</summary>
/// <param name="InR">The user's formula, with each name as R must have it.</param>
/// <param name="Predictors">In the order of their first mention.</param>
/// <param name="Terms">In R's order, without the intercept.</param>
internal sealed record Formula(string InR, IReadOnlyList<Predictor> Predictors, IReadOnlyList<Term> Terms)
{
    /// <summary>As R labels it.</summary>
    public string Label(Term term) => string.Join(':', term.Predictors.Select(index => Predictors[index].InR));

    /// <summary>By the user's own headers.</summary>
    public string Words(Term term) => string.Join(':', term.Predictors.Select(index => Predictors[index].Column));

    public bool IsCategorical(Term term) => term.Predictors.All(index => Predictors[index].IsCategory);
}
