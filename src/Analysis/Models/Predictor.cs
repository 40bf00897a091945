using Empalign.Analysis.Results;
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
/// <param name="Levels">In R's order, unless the user gave one. Null for a quantity.</param>
internal sealed record Predictor(string Column, Unit Unit, IReadOnlyDictionary<string, double> Values, IReadOnlyList<Level>? Levels)
{
    /// <summary>Whether R must be told that it is a category.</summary>
    public bool NeedsFactor { get; private init; }

    /// <summary>Whether it is a column of numbers, and a category only because its levels were put in order.</summary>
    public bool IsOrderedNumbers { get; private init; }

    public bool IsCategory => Levels is not null;

    /// <summary>Its header as R must have it.</summary>
    public string Spelt => RConventions.Spell(Column);

    /// <summary>As it stands in a formula, and in the names of its coefficients.</summary>
    public string InR => NeedsFactor ? $"factor({Spelt})" : Spelt;

    public static Predictor Of(Covariate quantity, Unit unit) => new(quantity.Name, unit, quantity.ByPerceiver, null);

    public static Predictor Of(TraitColumn category, Unit unit)
    {
        var names = category.ByName.Values.ToHashSet();
        var levels = RConventions.Levels(names);
        var indexOf = levels.Index().ToDictionary(level => level.Item.Name, level => (double)level.Index);
        var values = category.ByName.ToDictionary(entry => entry.Key, entry => indexOf[entry.Value]);
        return new Predictor(category.Name, unit, values, levels) { NeedsFactor = RConventions.AreNumbers(names) };
    }

    /// <summary>As a category with these levels first. Any others follow in their usual order.</summary>
    /// <exception cref="FormulaException">It lacks one of them.</exception>
    public Predictor WithFirst(List<string> names)
    {
        var category = IsCategory ? this : AsFactor();
        var usual = category.Levels!;
        Level Named(string name) => usual.FirstOrDefault(level => level.Name == name)
            ?? usual.FirstOrDefault(level => RConventions.Number(name) is { } number && number == RConventions.Number(level.Name))
            ?? throw new FormulaException($"{Phrase.Quote(Column)} has no level {Phrase.Quote(name)}. "
                + $"It has {Phrase.Names(usual.Select(level => level.Name), 12)}. A level with a comma needs double quotes.");

        List<Level> ordered = [.. names.Select(Named).Union(usual)];
        var placeOf = ordered.Index().ToDictionary(level => level.Item, level => (double)level.Index);
        var values = category.Values.ToDictionary(entry => entry.Key, entry => placeOf[usual[(int)entry.Value]]);
        return category with { Levels = ordered, Values = values, IsOrderedNumbers = !IsCategory };
    }

    public Predictor AsFactor() => IsCategory
        ? this with { NeedsFactor = true }
        : Of(new TraitColumn(Column, Values.ToDictionary(entry => entry.Key, entry => RConventions.Label(entry.Value))), Unit);
}

/// <summary>The columns that a study offers its model, found by name.</summary>
internal sealed class PredictorCatalog(TableOptions options, IReadOnlyCollection<string> sessions)
{
    private const string Session = "session";

    private static readonly string[] SessionWords = [Session, "sessions", "condition", "visit", "wave", "time"];

    private readonly List<Predictor> _all =
    [
        .. sessions.Count == 0 ? [] : new[] { Predictor.Of(new TraitColumn(Session, sessions.ToDictionary(name => name)), Unit.Session) },
        .. (options.PerceiverCategories ?? []).Select(column => Predictor.Of(column, Unit.Perceiver)),
        .. (options.Covariates ?? []).Select(column => Predictor.Of(column, Unit.Perceiver)),
        .. (options.StimulusCategories ?? []).Select(column => Predictor.Of(column, Unit.Stimulus)),
        .. (options.StimulusCovariates ?? []).Select(column => Predictor.Of(column, Unit.Stimulus)),
    ];

    private readonly Dictionary<string, List<string>> _orders = LevelOrders.Parse(options.Levels ?? "");

    /// <summary>Every category whose levels the user has ordered.</summary>
    /// <exception cref="FormulaException">A column or a level is unknown.</exception>
    public List<Predictor> Ordered() => [.. _orders.Keys.Select(Find)];

    /// <summary>Null if the user has not ordered them.</summary>
    public List<string>? OrderedSessions() => Ordered().Find(category => category.Unit == Unit.Session)?.Levels?.Select(level => level.Name).ToList();

    /// <exception cref="FormulaException">No column has the name, or several have.</exception>
    public Predictor Find(string name)
    {
        if (name is "perceiver" or "stimulus")
        {
            throw new FormulaException($"every {name} has a random intercept already. Leave {Phrase.Quote(name)} out.");
        }

        if (name is "fisher_z" or "own_lag" or "mean_lag")
        {
            throw new FormulaException($"{Phrase.Quote(name)} is the name of an outcome. Leave it out, or rename the column that has it.");
        }

        return _all.FindAll(predictor => predictor.Column == name) switch
        {
            [var only] => _orders.TryGetValue(name, out var first) ? only.WithFirst(first) : only,
            [] => throw new FormulaException(Unknown(name)) { LacksColumn = true },
            var several => throw new FormulaException(
                $"{Phrase.Quote(name)} could mean {string.Join(" or ", several.Select(Source))}. Give the column another name in one file."),
        };
    }

    private static string Source(Predictor predictor) => predictor.Unit switch
    {
        Unit.Perceiver => "the perceivers' covariate",
        Unit.Stimulus => "the column of the stimuli file",
        _ => "the ratings' session",
    };

    /// <summary>The fewest letters to add, drop or change, whatever their case.</summary>
    private static int Distance(string a, string b) => Quickenshtein.Levenshtein.GetDistance(a.ToLowerInvariant(), b.ToLowerInvariant());

    private string Unknown(string name)
    {
        var meansSession = SessionWords.Contains(name.ToLowerInvariant());
        var cause = name == Session ? "the ratings have no sessions, and no column has that name." : $"no usable column is called {Phrase.Quote(name)}.";
        if (_all.Count == 0)
        {
            return cause;
        }

        var nearest = _all.Select(predictor => predictor.Column).Distinct().OrderBy(column => Distance(name, column)).ToList();
        var isClose = Distance(name, nearest[0]) <= Math.Max(name.Length, nearest[0].Length) / 2;
        var guess = isClose ? nearest[0] : null;
        if (meansSession && sessions.Count > 0)
        {
            guess ??= Session;
        }

        return $"{cause}{(guess is null ? "" : $" Did you mean {Phrase.Quote(guess)}?")} The model can use {Phrase.Names(nearest, 12)}.";
    }
}
