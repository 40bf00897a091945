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

    private readonly List<string> _doubts;

    public ModelDesign(ModelFrame frame)
    {
        Frame = frame;
        _doubts = [.. DesignDoubts.OfGaps(frame)];
        var obstacle = DesignDoubts.Obstacle(frame);
        if (obstacle is null)
        {
            Effects = new FixedEffects(frame);
            obstacle = DesignDoubts.Obstacle(frame, Effects);
        }

        if (obstacle is null)
        {
            _doubts.AddRange(DesignDoubts.Of(frame, Effects!));
            Intercepts = RandomIntercepts.Of(frame, Effects!.Basis);
            Equations = CrossedDesign.Of(Effects.Basis, frame.Perceivers, frame.Stimuli, [.. Intercepts.Select(intercept => intercept.Term)]);
            obstacle = Equations is null ? "there are too many perceivers and stimuli for these random intercepts. Use fewer categorical terms" : null;
        }

        if (obstacle is not null)
        {
            _doubts.Add($"nothing is fitted: {obstacle}");
        }

        Tests = [.. frame.Formula.Terms.Select(TestOf)];
        Means = Effects is null ? [new MeanCell([], [], frame.Perceivers.Count, null)] : [.. TermsWithMeans().SelectMany(CellsOf)];
    }

    public ModelFrame Frame { get; }

    /// <summary>Null if they cannot be laid out.</summary>
    public FixedEffects? Effects { get; }

    public IReadOnlyList<RandomIntercept> Intercepts { get; } = [];

    /// <summary>Null if nothing can be fitted, which a doubt then explains.</summary>
    public CrossedDesign? Equations { get; }

    public IReadOnlyList<string> Doubts => _doubts;

    public IReadOnlyList<TestedTerm> Tests { get; }

    public IReadOnlyList<MeanCell> Means { get; }

    public string FormulaFor(Measure outcome) =>
        $"{outcome.Name()} ~ {string.Join(" + ", Intercepts.Select(intercept => $"(1 | {intercept.Name})").Prepend(Frame.Formula.InR))}";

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
        var terms = Frame.Formula.Terms.Where(all.Contains);
        var cellCount = all.Predictors.Aggregate(1.0, (count, index) => count * Frame.Variables[index].Levels.Count);
        return cellCount <= MostCellsOfAllVariables ? terms.Append(all).Distinct() : terms;
    }

    private IEnumerable<MeanCell> CellsOf(Term term)
    {
        var (indices, counts) = (term.Predictors, Frame.CountInCells(term, Frame.Perceivers));
        var columns = Array.ConvertAll(indices, index => Frame.Variables[index].Predictor.Column);
        string[] LevelsOf(int[] cell) => Array.ConvertAll(indices, index => Frame.Variables[index].Levels[cell[index]].Name);
        return Frame.Cells(term).Select((cell, place) => new MeanCell(columns, LevelsOf(cell), counts[place], Effects!.Mean(term, cell)));
    }
}
