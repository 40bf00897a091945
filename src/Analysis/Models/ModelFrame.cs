using Empalign.Analysis.Studies;
using Empalign.Core.Statistics.Crossed;

namespace Empalign.Analysis.Models;

/// <summary>The perceivers or stimuli that are left out of a fit for lack of a predictor.</summary>
internal sealed record Gap(string Column, Unit Unit, List<string> Names)
{
    public string Count => Unit == Unit.Stimulus ? Phrase.Count(Names.Count, "stimulus", "stimuli") : Phrase.Count(Names.Count, "perceiver");
}

/// <summary>The ratings that enter a fit, which are the analysed ones that have every predictor, and the predictors' values for them.</summary>
internal sealed class ModelFrame
{
    private readonly ScoreTable _scores;

    public ModelFrame(Formula formula, ScoreTable scores, int[] analysed)
    {
        (Formula, _scores) = (formula, scores);
        var needed = formula.Predictors.Concat(formula.Groupings).DistinctBy(predictor => predictor.Column).ToList();
        Ratings = [.. analysed.Where(rating => needed.TrueForAll(predictor => predictor.Values.ContainsKey(NameOf(predictor, rating))))];
        Perceivers = scores.Group(Ratings, key => key.Perceiver);
        Stimuli = scores.Group(Ratings, key => key.Stimulus);
        double[] ValuesOf(Predictor predictor) => Array.ConvertAll(Ratings, rating => predictor.Values[NameOf(predictor, rating)]);
        Variables = [.. formula.Predictors.Select(predictor => new Variable(predictor, ValuesOf(predictor)))];

        var leftOut = analysed.Where(rating => Array.BinarySearch(Ratings, rating) < 0).ToList();
        List<string> Lacking(Predictor predictor) =>
            [.. leftOut.Select(rating => NameOf(predictor, rating)).Where(name => !predictor.Values.ContainsKey(name)).Distinct().Order(NameOrder.Instance)];
        Gaps = [.. needed.Select(predictor => new Gap(predictor.Column, predictor.Unit, Lacking(predictor))).Where(gap => gap.Names.Count > 0)];
    }

    public Formula Formula { get; }

    /// <summary>For each row, its place in the score table.</summary>
    public int[] Ratings { get; }

    public Grouping Perceivers { get; }

    public Grouping Stimuli { get; }

    /// <summary>One for each of the formula's predictors.</summary>
    public Variable[] Variables { get; }

    public IReadOnlyList<Gap> Gaps { get; }

    /// <summary>Those whose variables all have levels, in the formula's order.</summary>
    public IEnumerable<Term> TermsWithLevels => Formula.Terms.Where(term => term.Predictors.All(index => Variables[index].HasLevels));

    /// <summary>The rows, by their level of one of the formula's <see cref="Formula.Groupings"/>.</summary>
    public Grouping GroupBy(Predictor category) => Grouping.By(Ratings.Length, row => (long)category.Values[NameOf(category, Ratings[row])]);

    public RatingKey KeyOf(int row) => _scores.Keys[Ratings[row]];

    /// <summary>The combinations of levels of a term whose variables all have levels, with the first variable's changing fastest.</summary>
    public List<int[]> Cells(Term term, int firstLevel = 0)
    {
        List<int[]> cells = [new int[Variables.Length]];
        foreach (var index in term.Predictors)
        {
            int[] At(int[] cell, int level) => [.. cell[..index], level, .. cell[(index + 1)..]];
            cells = [.. Enumerable.Range(firstLevel, Variables[index].Levels.Count - firstLevel).SelectMany(level => cells.Select(cell => At(cell, level)))];
        }

        return cells;
    }

    /// <summary>One of <see cref="Cells"/>, in a researcher's words.</summary>
    public string Describe(Term term, int[] cell) => string.Join(" with ", term.Predictors.Select(index => Variables[index].Describe(cell[index])));

    /// <summary>Each row's place among <see cref="Cells"/>.</summary>
    public int[] CellOfRows(Term term)
    {
        var (cellOf, stride) = (new int[Ratings.Length], 1);
        foreach (var variable in term.Predictors.Select(index => Variables[index]))
        {
            for (var row = 0; row < cellOf.Length; row++)
            {
                cellOf[row] += stride * variable.LevelOf[row];
            }

            stride *= variable.Levels.Count;
        }

        return cellOf;
    }

    /// <summary>For each of <see cref="Cells"/>, how many of these groups have a row in it.</summary>
    public int[] CountInCells(Term term, Grouping groups)
    {
        var (cellOf, counts) = (CellOfRows(term), new int[Cells(term).Count]);
        var seen = new HashSet<long>();
        for (var row = 0; row < cellOf.Length; row++)
        {
            counts[cellOf[row]] += seen.Add(((long)groups.GroupOf[row] * counts.Length) + cellOf[row]) ? 1 : 0;
        }

        return counts;
    }

    private string NameOf(Predictor predictor, int rating) => predictor.Unit switch
    {
        Unit.Perceiver => _scores.Keys[rating].Perceiver,
        Unit.Stimulus => _scores.Keys[rating].Stimulus,
        _ => _scores.Keys[rating].Session ?? "",
    };
}

/// <summary>A predictor among the rows of one fit.</summary>
internal sealed class Variable
{
    public Variable(Predictor predictor, double[] values)
    {
        (Predictor, Values) = (predictor, values);
        Distinct = [.. values.Distinct().Order()];
        Mean = values.Length == 0 ? double.NaN : values.Average();
        if (predictor.IsCategory || Distinct.Length == 2)
        {
            Levels = [.. Distinct.Select(value => predictor.Levels?[(int)value] ?? new Level(RConventions.Label(value), ""))];
            LevelOf = Array.ConvertAll(values, value => Array.BinarySearch(Distinct, value));
        }
    }

    public Predictor Predictor { get; }

    /// <summary>By row.</summary>
    public double[] Values { get; }

    /// <summary>Rising.</summary>
    public double[] Distinct { get; }

    /// <summary>Of a quantity, over the rows.</summary>
    public double Mean { get; }

    /// <summary>Where a quantity stands in the means of other terms. As in emmeans, two values weigh equally.</summary>
    public double Middle => HasLevels ? Distinct.Average() : Mean;

    /// <summary>Those that occur. A quantity has none, unless it takes two values, as one coded 0 and 1 does: each then gets a mean, as in emmeans.</summary>
    public IReadOnlyList<Level> Levels { get; } = [];

    /// <summary>By row. Empty without levels.</summary>
    public int[] LevelOf { get; } = [];

    public bool HasLevels => Levels.Count > 0;

    public string Describe(int level) => $"{Predictor.Column} {Phrase.Quote(Levels[level].Name)}";
}
