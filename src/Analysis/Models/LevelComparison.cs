namespace Empalign.Analysis.Models;

/// <summary>The differences between each two levels of one variable. They are one family for Holm's adjustment.</summary>
/// <param name="Variable">The user's name for it.</param>
/// <param name="Within">The levels of the variables that it interacts with, as in "group=trained". Null for its main effect.</param>
/// <param name="Differences">Each is named "later - earlier", and has a weight for each column of X.</param>
internal sealed record LevelComparison(string Variable, string? Within, List<(string Name, double[] Weights)> Differences)
{
    /// <summary>For each term whose variables all have levels: each of those variables, within each cell of the others.</summary>
    public static IEnumerable<LevelComparison> AllOf(ModelFrame frame, FixedEffects effects) =>
        from term in frame.TermsWithLevels
        from index in term.Predictors
        from cell in frame.Cells(term.Without(Term.Of(index)))
        select Of(frame, effects, term, index, cell);

    private static LevelComparison Of(ModelFrame frame, FixedEffects effects, Term term, int index, int[] cell)
    {
        var levels = frame.Variables[index].Levels;
        double[][] means = [.. levels.Select((_, level) => effects.Mean(term, [.. cell[..index], level, .. cell[(index + 1)..]]))];
        var differences =
            from earlier in Enumerable.Range(0, levels.Count)
            from later in Enumerable.Range(earlier + 1, levels.Count - earlier - 1)
            select ($"{levels[later].Name} - {levels[earlier].Name}", means[later].Zip(means[earlier], (b, a) => b - a).ToArray());
        var others =
            from other in term.Without(Term.Of(index)).Predictors
            select $"{frame.Variables[other].Predictor.Column}={frame.Variables[other].Levels[cell[other]].Name}";
        return new LevelComparison(frame.Variables[index].Predictor.Column, term.Order == 1 ? null : string.Join(", ", others), [.. differences]);
    }
}
