using Empalign.Core.Statistics.Crossed;

namespace Empalign.Analysis.Models;

/// <summary>The columns of a fit's X under R's treatment contrasts, and the weights on their coefficients that make its tests and means.</summary>
internal sealed class FixedEffects
{
    private readonly ModelFrame _frame;
    private readonly Term _categories;

    // A column is the product of its term's quantities, where each of its categories is at the given level, and 0 elsewhere.
    private readonly List<(Term Term, int[] Levels)> _columns;

    public FixedEffects(ModelFrame frame)
    {
        _frame = frame;
        _categories = Term.Of(frame.Variables.Index().Where(variable => variable.Item.Predictor.IsCategory).Select(variable => variable.Index));
        var terms = frame.Formula.Terms.Prepend(Term.Intercept);
        _columns = [.. terms.SelectMany(term => frame.Cells(CategoriesOf(term), firstLevel: 1), (term, levels) => (term, levels))];
        Names = [.. _columns.Select(column => Name(column.Term, column.Levels))];
        Basis = new FixedBasis(_columns.Select(column => Values(column.Term, column.Levels)));
    }

    /// <summary>Of the coefficients.</summary>
    public IReadOnlyList<string> Names { get; }

    public FixedBasis Basis { get; }

    /// <summary>How many columns a frame would have. It is cheap, and may be huge.</summary>
    public static double CountIn(ModelFrame frame)
    {
        double Columns(Variable variable) => variable.Predictor.IsCategory ? variable.Levels.Count - 1 : 1;
        return 1 + frame.Formula.Terms.Sum(term => term.Predictors.Aggregate(1.0, (count, index) => count * Columns(frame.Variables[index])));
    }

    /// <summary>The weights that pick one coefficient out.</summary>
    public double[] Coefficient(int column) => [.. _columns.Select((_, other) => other == column ? 1.0 : 0)];

    /// <summary>The terms with a coefficient that the data cannot determine.</summary>
    public List<Term> Confounded() =>
        [.. _columns.Where((column, j) => column.Term != Term.Intercept && Basis.Translate(Coefficient(j)) is null).Select(column => column.Term).Distinct()];

    /// <summary>
    /// The type III hypothesis: each of the term's coefficients, averaged over the levels of the categories that it interacts with.
    /// Satterthwaite's degrees of freedom depend a little on how a hypothesis is written, so a lone term's is written as lmerTest writes it.
    /// </summary>
    public List<double[]> Hypothesis(Term term)
    {
        var own = Enumerable.Range(0, _columns.Count).Where(column => _columns[column].Term == term);
        if (_frame.Formula.Terms.Count == 1 && Basis.Rank == _columns.Count)
        {
            return [.. own.Select(Basis.Sequential)];
        }

        double Weight(int[] levels, (Term Term, int[] Levels) other)
        {
            var extra = other.Term.Without(term);
            var isAveraged = other.Term.Contains(term) && _categories.Contains(extra) && term.Predictors.All(index => other.Levels[index] == levels[index]);
            return isAveraged ? extra.Predictors.Aggregate(1.0, (weight, index) => weight / _frame.Variables[index].Levels.Count) : 0;
        }

        return [.. own.Select(column => _columns.Select(other => Weight(_columns[column].Levels, other)).ToArray())];
    }

    /// <summary>The marginal mean of a cell of <paramref name="term"/>: other levels weigh equally, and quantities are at their means.</summary>
    public double[] Mean(Term term, int[] cell)
    {
        double Factor(int index, int level) => _frame.Variables[index] switch
        {
            { Predictor.IsCategory: true } when term.Has(index) => cell[index] == level ? 1 : 0,
            { Predictor.IsCategory: true } category => 1.0 / category.Levels.Count,
            { HasLevels: true } twoValued when term.Has(index) => twoValued.Distinct[cell[index]],
            var quantity => quantity.Middle,
        };

        return [.. _columns.Select(column => column.Term.Predictors.Aggregate(1.0, (weight, index) => weight * Factor(index, column.Levels[index])))];
    }

    private Term CategoriesOf(Term term) => Term.Of(term.Predictors.Where(_categories.Has));

    private string Name(Term term, int[] levels)
    {
        string Part(int index) => _frame.Variables[index].Predictor.InR + (_categories.Has(index) ? _frame.Variables[index].Levels[levels[index]].InR : "");
        return term == Term.Intercept ? "(Intercept)" : string.Join(':', term.Predictors.Select(Part));
    }

    private double[] Values(Term term, int[] levels)
    {
        var values = new double[_frame.Ratings.Length];
        Array.Fill(values, 1);
        foreach (var index in term.Predictors)
        {
            var (variable, isCategory) = (_frame.Variables[index], _categories.Has(index));
            for (var row = 0; row < values.Length; row++)
            {
                values[row] *= isCategory ? Convert.ToDouble(variable.LevelOf[row] == levels[index]) : variable.Values[row];
            }
        }

        return values;
    }
}
