using Empalign.Core.Statistics.Crossed;

namespace Empalign.Analysis.Models;

/// <summary>A random term, and its grouping as a formula names it.</summary>
internal sealed record RandomIntercept(string Name, RandomTerm Term);

/// <summary>Chooses a fit's random intercepts from its design.</summary>
internal static class RandomIntercepts
{
    /// <summary>
    /// Perceiver and stimulus; each of those by every categorical term that varies within it; and perceiver by stimulus.
    /// One is left out if no group of it has two rows, if it groups the rows as an earlier one does, or if the fixed effects tell all its groups apart.
    /// </summary>
    public static List<RandomIntercept> Of(ModelFrame frame, FixedBasis basis)
    {
        var perceiver = new RandomIntercept("perceiver", new RandomTerm(Nesting.Perceiver, frame.Perceivers));
        var stimulus = new RandomIntercept("stimulus", new RandomTerm(Nesting.Stimulus, frame.Stimuli));
        var pair = new RandomIntercept("perceiver:stimulus", new RandomTerm(Nesting.Pair, frame.Perceivers.Cross(frame.Stimuli)));
        List<RandomIntercept> chosen = [];
        foreach (var candidate in ByTerms(perceiver, frame).Concat(ByTerms(stimulus, frame)).Prepend(stimulus).Prepend(perceiver).Append(pair))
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
                var columns = term.Predictors.Select(index => RConventions.Spell(frame.Formula.Predictors[index].Column));
                yield return new RandomIntercept(string.Join(':', columns.Prepend(unit.Name)), unit.Term with { Groups = groups });
            }
        }
    }
}
