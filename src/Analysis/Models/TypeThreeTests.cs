using Empalign.Analysis.Studies;
using Empalign.Core.Statistics.Crossed;

namespace Empalign.Analysis.Models;

/// <summary>What the test of a term tests.</summary>
/// <param name="Sums">Each is 0 under the hypothesis, and has a weight for each column of X. There are none if nothing of the term can be tested.</param>
/// <param name="Restriction">How it falls short of comparing the term's marginal means, if it does.</param>
internal sealed record Hypothesis(List<double[]> Sums, string? Restriction = null);

/// <summary>
/// The hypotheses of lmerTest's type III tests, which docs/solver.md derives.
/// Satterthwaite's degrees of freedom depend a little on how a hypothesis is written, so each is written as lmerTest writes it.
/// </summary>
internal sealed class TypeThreeTests(ModelFrame frame, FixedEffects effects)
{
    // What rounding leaves of a weight that is 0.
    private const double Negligible = 1e-9;

    private readonly List<ModelColumn> _cells = effects.ColumnsFrom(firstLevel: 0);

    public Hypothesis Of(Term term)
    {
        var own = Enumerable.Range(0, effects.Columns.Count).Where(column => effects.Columns[column].Term == term).ToList();
        if (frame.Formula.Terms.Count == 1 && !own.Exists(effects.Basis.IsAliased))
        {
            return new Hypothesis(own.ConvertAll(effects.Basis.Sequential));
        }

        var averaged = own.ConvertAll(column => Averaged(effects.Columns[column]));
        return averaged.TrueForAll(sum => effects.Basis.OnBasis(sum) is not null) ? new Hypothesis(averaged) : Restricted(term);
    }

    /// <summary>A coefficient, averaged over the levels of the categories that its term interacts with.</summary>
    private double[] Averaged(ModelColumn own)
    {
        bool IsAveraged(ModelColumn other) =>
            effects.Refines(other.Term, own.Term) && own.Term.Predictors.All(index => other.Levels[index] == own.Levels[index]);
        double Share(Term categories) => categories.Predictors.Aggregate(1.0, (share, index) => share / frame.Variables[index].Levels.Count);
        return [.. effects.Columns.Select(other => IsAveraged(other) ? Share(other.Term.Without(own.Term)) : 0)];
    }

    /// <summary>What the term's coefficients estimate once the aliased columns are dropped, made orthogonal to the same of the terms that refine it.</summary>
    private Hypothesis Restricted(Term term)
    {
        var refinements = new FixedBasis(Estimands(other => other != term && effects.Refines(other, term)));
        var sums = Estimands(other => other == term);
        sums.ForEach(sum => refinements.RemoveFrom(sum));
        if (sums.Count == 0)
        {
            return new Hypothesis([]);
        }

        bool IsColumnOfX(ModelColumn cell) => effects.CategoriesOf(cell.Term).Predictors.All(index => cell.Levels[index] > 0);
        var isWeighted = _cells.Index().ToLookup(cell => sums.Exists(sum => Math.Abs(sum[cell.Index]) > Negligible), cell => cell.Item);
        return new Hypothesis(
            sums.ConvertAll(sum => sum.Where((_, cell) => IsColumnOfX(_cells[cell])).ToArray()),
            Restriction(term, weighted: isWeighted[true], leftOut: isWeighted[false]));
    }

    /// <summary>For each of some terms' columns that is not aliased, what its coefficient estimates, as a weight for every cell of every term.</summary>
    private List<double[]> Estimands(Func<Term, bool> isWanted) =>
    [
        .. from column in effects.Columns.Index()
           where isWanted(column.Item.Term) && !effects.Basis.IsAliased(column.Index)
           let weights = effects.Basis.Estimable(effects.Coefficient(column.Index))
           let weighted = effects.Columns.Zip(weights).Where(pair => pair.Second != 0).ToList()
           select _cells.Select(cell => weighted.Sum(pair => pair.Second * Multiple(pair.First, cell))).ToArray(),
    ];

    /// <summary>How often a column of X enters a cell's column. A reference level's indicator is 1 less those of all the other levels.</summary>
    private int Multiple(ModelColumn column, ModelColumn cell)
    {
        int Factor(int level, int cellLevel) => (level == cellLevel, cellLevel) switch
        {
            (true, _) => 1,
            (false, 0) => -1,
            _ => 0,
        };

        return effects.Refines(cell.Term, column.Term) ? column.Levels.Zip(cell.Levels, Factor).Aggregate(1, (product, factor) => product * factor) : 0;
    }

    private string Restriction(Term term, IEnumerable<ModelColumn> weighted, IEnumerable<ModelColumn> leftOut)
    {
        var test = $"the test of {Phrase.Quote(frame.Formula.Words(term))}";
        var strangers = weighted.Select(cell => cell.Term).Where(other => !effects.Refines(other, term)).Distinct().ToList();
        if (strangers.Count > 0)
        {
            var names = strangers.Select(other => other == Term.Intercept ? "(Intercept)" : frame.Formula.Words(other));
            return $"{test} takes in effects of {Phrase.Names(names)} too, and can change with the order of the terms and levels";
        }

        bool IsFinest(Term refinement) => !frame.Formula.Terms.Any(other => other != refinement && effects.Refines(other, refinement));
        var cells = leftOut.Where(cell => effects.Refines(cell.Term, term) && IsFinest(cell.Term))
            .Select(cell => frame.Describe(effects.CategoriesOf(cell.Term), cell.Levels));
        return Phrase.List(cells, 4) is { Length: > 0 } list
            ? $"{test} compares only some cells: it leaves out {list}"
            : $"{test} covers only those differences that the other terms do not explain";
    }
}
