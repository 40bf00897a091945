using Empalign.Analysis.Studies;
using Empalign.Analysis.Tables;
using Empalign.Core.Statistics.Crossed;

namespace Empalign.Analysis.Models;

/// <summary>What a design cannot show, in a researcher's words. Each is a clause that can stand in a note or end a sentence.</summary>
internal static class DesignDoubts
{
    private const int MostCoefficients = 100;

    // A quantity that takes no more whole numbers than this may well be a category.
    private const int MostCodes = 6;

    // A quantity that was centred over people is a little off 0 once some of their ratings are missing.
    private const double ShareOfRangeOnceCentred = 0.03;

    // The fixed effects' columns take 8 bytes each.
    private const double MostEntries = 4e7;

    public static IEnumerable<string> OfGaps(ModelFrame frame) =>
        frame.Gaps.Select(gap => $"{Phrase.Quote(gap.Column)} is missing for {gap.Count}, whose ratings are left out: {Phrase.List(gap.Names, 10)}");

    public static IEnumerable<string> OfLeftOut(Formula formula, IReadOnlyList<RandomIntercept> fitted) =>
        from category in formula.Groupings
        where !fitted.Any(intercept => intercept.Name == category.Spelt)
        select $"(1 | {category.Spelt}) is left out, since its groups have one rating each, or other terms already tell them apart";

    /// <summary>Why the fixed effects cannot even be laid out, if they cannot.</summary>
    public static string? Obstacle(ModelFrame frame)
    {
        if (frame.Perceivers.Count < 2)
        {
            return frame.Perceivers.Count == 0 ? "no rating is left to fit" : "only one perceiver is left to fit";
        }

        if (Array.Find(frame.Variables, variable => variable.Distinct.Length < 2) is { } constant)
        {
            return $"{Phrase.Quote(constant.Predictor.Column)} is the same in every analysed rating, so there is nothing to compare. Leave it out";
        }

        var (count, most) = (FixedEffects.CountIn(frame), Math.Min(MostCoefficients, Math.Floor(MostEntries / frame.Ratings.Length)));
        return count > most
            ? $"the terms need {Phrase.Number(count)} coefficients, and a study of this size can have {Phrase.Number(most)}. Merge levels, or drop interactions"
            : null;
    }

    /// <summary>Why these fixed effects leave nothing to test them against, if they do.</summary>
    public static string? Obstacle(ModelFrame frame, FixedEffects effects) => effects.Basis.Spans(frame.Perceivers)
        ? "the terms tell every perceiver apart, so no differences among like perceivers are left to test them against. Use fewer terms"
        : null;

    public static IEnumerable<string> Of(ModelFrame frame, FixedEffects effects)
    {
        var categorical = frame.TermsWithLevels.ToList();
        if (CellsWith(1, frame.Perceivers, categorical, frame) is { } ofOnePerceiver)
        {
            yield return $"only one perceiver has {ofOnePerceiver}, so what is said of that level rests on one person. Check its spelling, or merge it";
        }

        if (effects.Confounded() is { Count: > 0 } confounded)
        {
            var terms = Phrase.Names(confounded.Select(frame.Formula.Words));
            yield return CellsWith(0, frame.Perceivers, categorical, frame) is { } empty
                ? $"no rating has {empty}, so the effects of {terms} are confounded. What cannot be told apart is left empty. Merge levels, or drop a term"
                : $"the effects of {terms} are confounded: one follows from the others. What cannot be told apart is left empty. Drop one of them";
        }

        if (frame.Stimuli.Count > 1 && effects.Basis.Spans(frame.Stimuli))
        {
            yield return "the terms are confounded with the stimuli, since they tell every stimulus apart. "
                + "The tests hold for these very stimuli, and not for their kinds";
        }
        else if (frame.Stimuli.Count > 1 && CellsWith(1, frame.Stimuli, categorical, frame) is { } ofOneStimulus)
        {
            yield return $"only one stimulus has {ofOneStimulus}, so what is said of that level rests on that stimulus";
        }
    }

    /// <summary>A term is tested where the quantities that it interacts with are 0, while its means are taken at their middles.</summary>
    public static TestScope ScopeOf(ModelFrame frame, Term term)
    {
        var partners = frame.Formula.Terms.Where(other => other.Contains(term)).SelectMany(other => other.Without(term).Predictors).Distinct();
        var quantities = partners.Select(index => frame.Variables[index]).Where(variable => !variable.Predictor.IsCategory).ToList();
        static bool IsZero(double value, Variable quantity, double share = 1e-3) => Math.Abs(value) < share * (quantity.Distinct[^1] - quantity.Distinct[0]);
        var isOfMeans = quantities.TrueForAll(quantity => IsZero(quantity.Middle, quantity));
        if (quantities.TrueForAll(quantity => IsZero(quantity.Mean, quantity)))
        {
            return new TestScope(isOfMeans);
        }

        var names = Phrase.Names(quantities.Select(quantity => quantity.Predictor.Column));
        var codes = quantities.FindAll(quantity => quantity.Distinct.Length <= MostCodes && quantity.Distinct.All(double.IsInteger));
        var caution = $"{Phrase.Quote(frame.Formula.Words(term))} is tested at {names} = 0, because they interact. Centre {names} to test it at the average";
        var advice = codes.Count == 0
            ? ""
            : $". If the numbers are codes for categories, write {Phrase.List(codes.Select(code => code.Predictor.AsFactor().InR))} instead";
        var wereCentred = quantities.TrueForAll(quantity => IsZero(quantity.Mean, quantity, ShareOfRangeOnceCentred));
        return new TestScope(isOfMeans)
        {
            At = Phrase.List(quantities.Select(quantity => $"{quantity.Predictor.Column} = 0")),
            IsOutsideData = quantities.Exists(quantity => quantity.Distinct[0] > 0 || quantity.Distinct[^1] < 0),
            Caution = caution,
            Warning = wereCentred ? null : caution + advice,
        };
    }

    /// <summary>The cells that have this many groups, of the simplest term that has any such.</summary>
    private static string? CellsWith(int count, Grouping groups, List<Term> terms, ModelFrame frame)
    {
        foreach (var term in terms)
        {
            var counts = frame.CountInCells(term, groups);
            var cells = frame.Cells(term).Where((_, place) => counts[place] == count).ToList();
            if (cells.Count > 0)
            {
                return Phrase.List(cells.Select(cell => frame.Describe(term, cell)), 4);
            }
        }

        return null;
    }
}
