using Empalign.Analysis.Studies;

namespace Empalign.Analysis.Models;

/// <summary>What a predictor describes.</summary>
internal enum Unit
{
    Perceiver,
    Stimulus,
    Session,
}

/// <summary>A column that a model may use: a quantity, or a category.</summary>
/// <param name="Column">Its header.</param>
/// <param name="Unit">What it describes.</param>
/// <param name="Values">By the unit's name: the quantity, or the index of the level. A missing value has no entry.</param>
/// <param name="Levels">In R's order. Null for a quantity.</param>
internal sealed record Predictor(string Column, Unit Unit, IReadOnlyDictionary<string, double> Values, IReadOnlyList<Level>? Levels)
{
    /// <summary>Whether R must be told that it is a category.</summary>
    public bool NeedsFactor { get; private init; }

    public bool IsCategory => Levels is not null;

    /// <summary>As it stands in a formula, and in the names of its coefficients.</summary>
    public string InR => NeedsFactor ? $"factor({RConventions.Spell(Column)})" : RConventions.Spell(Column);

    public static Predictor Of(Covariate quantity, Unit unit) => new(quantity.Name, unit, quantity.ByPerceiver, null);

    public static Predictor Of(TraitColumn category, Unit unit)
    {
        var names = category.ByName.Values.ToHashSet();
        var levels = RConventions.Levels(names);
        var indexOf = levels.Index().ToDictionary(level => level.Item.Name, level => (double)level.Index);
        var values = category.ByName.ToDictionary(entry => entry.Key, entry => indexOf[entry.Value]);
        return new Predictor(category.Name, unit, values, levels) { NeedsFactor = RConventions.AreNumbers(names) };
    }

    public Predictor AsFactor() => IsCategory
        ? this with { NeedsFactor = true }
        : Of(new TraitColumn(Column, Values.ToDictionary(entry => entry.Key, entry => RConventions.Label(entry.Value))), Unit);
}
