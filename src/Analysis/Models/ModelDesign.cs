using Empalign.Analysis.Tables;
using Empalign.Core.Statistics.Crossed;

namespace Empalign.Analysis.Models;

/// <summary>A cell that gets a mean, and the weights that give it.</summary>
internal sealed record MeanCell(string[] Variables, string[] Levels, int PerceiverCount, double[]? Weights);

/// <summary>A term that gets a test, and its hypothesis.</summary>
internal sealed record TestedTerm(string Label, List<double[]>? Hypothesis, TestScope? Scope);

/// <summary>All of a model that follows from which ratings are analysed. It is read-only, so the outcomes' fits share it.</summary>
internal sealed class ModelDesign
{
    private const int MostCellsOfAllVariables = 200;

    // A fit that only tests, as when a suspect is left out, never asks for them.
    private readonly Lazy<LevelComparison[]> _comparisons;

    public ModelDesign(ModelFrame frame)
    {
        Frame = frame;
        Doubts = [.. DesignDoubts.OfGaps(frame)];
        var obstacle = DesignDoubts.Obstacle(frame);
        if (obstacle is null)
        {
            Effects = new FixedEffects(frame);
            obstacle = DesignDoubts.Obstacle(frame, Effects);
        }

        if (obstacle is null)
        {
            Doubts.AddRange(DesignDoubts.Of(frame, Effects!));
            Intercepts = RandomIntercepts.Of(frame, Effects!.Basis);
            Doubts.AddRange(DesignDoubts.OfLeftOut(frame.Formula, Intercepts));
            Equations = CrossedDesign.Of(Effects.Basis, frame.Perceivers, frame.Stimuli, [.. Intercepts.Select(intercept => intercept.Term)]);
            obstacle = Equations is null ? "there are too many perceivers and stimuli for these random intercepts. Use fewer categorical terms" : null;
        }

        if (obstacle is not null)
        {
            Doubts.Add($"nothing is fitted: {obstacle}");
        }

        Tests = [.. frame.Formula.Terms.Select(TestOf)];
        Means = Effects is null ? [new MeanCell([], [], frame.Perceivers.Count, null)] : [.. TermsWithMeans().SelectMany(CellsOf)];
        _comparisons = new(() => Effects is null ? [] : [.. LevelComparison.AllOf(frame, Effects)]);
    }

    public ModelFrame Frame { get; }

    /// <summary>Null if they cannot be laid out.</summary>
    public FixedEffects? Effects { get; }

    public IReadOnlyList<RandomIntercept> Intercepts { get; } = [];

    /// <summary>Null if nothing can be fitted, which a doubt then explains.</summary>
    public CrossedDesign? Equations { get; }

    public List<string> Doubts { get; }

    public IReadOnlyList<TestedTerm> Tests { get; }

    public IReadOnlyList<MeanCell> Means { get; }

    public IReadOnlyList<LevelComparison> Comparisons => _comparisons.Value;

    public string FormulaFor(Measure outcome) => $"{outcome.Name()} ~ {Frame.Formula.With(Intercepts.Select(intercept => intercept.Name))}";

    private TestedTerm TestOf(Term term)
    {
        if (Equations is null)
        {
            return new TestedTerm(Frame.Formula.Label(term), null, null);
        }

        var (sums, restriction) = new TypeThreeTests(Frame, Effects!).Of(term);
        var scope = DesignDoubts.ScopeOf(Frame, term);
        return new TestedTerm(Frame.Formula.Label(term), sums, scope with { IsOfMeans = scope.IsOfMeans && restriction is null, Restriction = restriction });
    }

    /// <summary>Each term whose variables all have levels, and last all such variables together. With none, that is the overall mean.</summary>
    private IEnumerable<Term> TermsWithMeans()
    {
        var all = Term.Of(Enumerable.Range(0, Frame.Variables.Length).Where(index => Frame.Variables[index].HasLevels));
        var cellCount = all.Predictors.Aggregate(1.0, (count, index) => count * Frame.Variables[index].Levels.Count);
        return cellCount <= MostCellsOfAllVariables ? Frame.TermsWithLevels.Append(all).Distinct() : Frame.TermsWithLevels;
    }

    private IEnumerable<MeanCell> CellsOf(Term term)
    {
        var (indices, counts) = (term.Predictors, Frame.CountInCells(term, Frame.Perceivers));
        var columns = Array.ConvertAll(indices, index => Frame.Variables[index].Predictor.Column);
        string[] LevelsOf(int[] cell) => Array.ConvertAll(indices, index => Frame.Variables[index].Levels[cell[index]].Name);
        return Frame.Cells(term).Select((cell, place) => new MeanCell(columns, LevelsOf(cell), counts[place], Effects!.Mean(term, cell)));
    }
}

/// <summary>A random term, and its grouping as a formula names it.</summary>
internal sealed record RandomIntercept(string Name, RandomTerm Term);

/// <summary>Chooses a fit's random intercepts from its design.</summary>
internal static class RandomIntercepts
{
    /// <summary>
    /// Perceiver and stimulus; each of those by every categorical term that varies within it; perceiver by stimulus; and the user's own.
    /// One is left out if no group of it has two rows, if it groups the rows as an earlier one does, or if the fixed effects tell all its groups apart.
    /// </summary>
    public static List<RandomIntercept> Of(ModelFrame frame, FixedBasis basis)
    {
        var perceiver = new RandomIntercept("perceiver", new RandomTerm(Nesting.Perceiver, frame.Perceivers));
        var stimulus = new RandomIntercept("stimulus", new RandomTerm(Nesting.Stimulus, frame.Stimuli));
        var pair = new RandomIntercept("perceiver:stimulus", new RandomTerm(Nesting.Pair, frame.Perceivers.Cross(frame.Stimuli)));
        var asked = frame.Formula.Groupings.Select(category => new RandomIntercept(category.Spelt, new RandomTerm(Nesting.None, frame.GroupBy(category))));
        List<RandomIntercept> chosen = [];
        foreach (var candidate in (RandomIntercept[])[perceiver, stimulus, .. ByTerms(perceiver, frame), .. ByTerms(stimulus, frame), pair, .. asked])
        {
            var groups = candidate.Term.Groups;
            var hasReplicates = groups.Count < frame.Ratings.Length;
            if (hasReplicates && !chosen.Exists(earlier => earlier.Term.Groups.SameAs(groups)) && !basis.Spans(groups))
            {
                chosen.Add(candidate);
            }
        }

        return chosen;
    }

    private static IEnumerable<RandomIntercept> ByTerms(RandomIntercept unit, ModelFrame frame)
    {
        Grouping Within(Term term)
        {
            var (unitOf, cellOf, cellCount) = (unit.Term.Groups.GroupOf, frame.CellOfRows(term), frame.Cells(term).Count);
            return Grouping.By(cellOf.Length, row => ((long)unitOf[row] * cellCount) + cellOf[row]);
        }

        // An interaction's parts are terms too, so one with a part that does not vary adds no grouping of its own.
        var varying = Term.Intercept;
        foreach (var term in frame.Formula.Terms.Where(frame.Formula.IsCategorical))
        {
            if ((term.Order == 1 || varying.Contains(term)) && Within(term) is var groups && groups.Count > unit.Term.Groups.Count)
            {
                varying = varying.With(term);
                var columns = term.Predictors.Select(index => frame.Formula.Predictors[index].Spelt);
                yield return new RandomIntercept(string.Join(':', columns.Prepend(unit.Name)), unit.Term with { Groups = groups });
            }
        }
    }
}
