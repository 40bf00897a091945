namespace Empalign.Analysis.Models;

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
}
