using Empalign.Core.Statistics.Crossed;

namespace Empalign.Analysis.Models;

/// <summary>The product of a term's quantities where each of its categories is at the given level, and 0 elsewhere.</summary>
/// <param name="Term">Whose column it is.</param>
/// <param name="Levels">By predictor. It is 0 for any but the term's categories.</param>
internal sealed record ModelColumn(Term Term, int[] Levels);

/// <summary>The columns of a fit's X under R's treatment contrasts, and the weights on their coefficients that make its means.</summary>
internal sealed class FixedEffects
{
    private readonly ModelFrame _frame;
    private readonly Term _categories;

    public FixedEffects(ModelFrame frame)
    {
        _frame = frame;
        _categories = Term.Of(frame.Variables.Index().Where(variable => variable.Item.Predictor.IsCategory).Select(variable => variable.Index));
        Columns = ColumnsFrom(firstLevel: 1);
        Names = [.. Columns.Select(column => Name(column.Term, column.Levels))];
        Basis = new FixedBasis(Columns.Select(column => Values(column.Term, column.Levels)));
    }

    public List<ModelColumn> Columns { get; }

    /// <summary>Of the coefficients.</summary>
    public IReadOnlyList<string> Names { get; }

    public FixedBasis Basis { get; }

    /// <summary>How many columns a frame would have. It is cheap, and may be huge.</summary>
    public static double CountIn(ModelFrame frame)
    {
        double Width(Variable variable) => variable.Predictor.IsCategory ? variable.Levels.Count - 1 : 1;
        return 1 + frame.Formula.Terms.Sum(term => term.Predictors.Aggregate(1.0, (count, index) => count * Width(frame.Variables[index])));
    }

    /// <summary>From level 1, those of X. From level 0, every cell of every term has one.</summary>
    public List<ModelColumn> ColumnsFrom(int firstLevel) =>
    [
        .. from term in _frame.Formula.Terms.Prepend(Term.Intercept)
           from levels in _frame.Cells(CategoriesOf(term), firstLevel)
           select new ModelColumn(term, levels),
    ];

    /// <summary>What the other rows would determine, were these left out.</summary>
    public FixedBasis BasisWithout(bool[] isLeftOut) =>
        new(Columns.Select(column => Values(column.Term, column.Levels).Where((_, row) => !isLeftOut[row]).ToArray()));

    /// <summary>The weights that pick one coefficient out.</summary>
    public double[] Coefficient(int column) => [.. Columns.Select((_, other) => other == column ? 1.0 : 0)];

    /// <summary>The terms with a coefficient that the data cannot determine.</summary>
    public List<Term> Confounded() =>
        [.. Columns.Where((column, j) => column.Term != Term.Intercept && Basis.OnBasis(Coefficient(j)) is null).Select(column => column.Term).Distinct()];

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

        return [.. Columns.Select(column => column.Term.Predictors.Aggregate(1.0, (weight, index) => weight * Factor(index, column.Levels[index])))];
    }

    public Term CategoriesOf(Term term) => new(term.Bits & _categories.Bits);

    /// <summary>Whether a term is <paramref name="inner"/>, or that crossed with more categories.</summary>
    public bool Refines(Term term, Term inner) => term.Contains(inner) && _categories.Contains(term.Without(inner));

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
