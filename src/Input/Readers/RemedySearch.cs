using System.Text.RegularExpressions;

namespace Empalign.Input.Readers;

/// <summary>
/// Seeks the readings that mend one finding and pass the audit. A candidate that only leads to the next stop is followed through
/// that one's candidates, so a way may have several steps.
/// </summary>
internal sealed class RemedySearch(Trials trials, Finding sought)
{
    /// <summary>For one finding, in units of <see cref="Trial.Work"/>. All the findings together get twice as much.</summary>
    public const int MostWork = 400;

    private const int MostSteps = 8;

    /// <summary>The first way that led nowhere, and what stopped it.</summary>
    public (Remedy Way, Finding Obstacle)? FirstFailure { get; private set; }

    /// <summary>The best first. The flags of the way are taken as given, and the candidates are for the next step.</summary>
    public List<Offer> From(Remedy way, IEnumerable<Remedy> candidates)
    {
        // Later findings get a little more, even when the first has taken all.
        var lastWork = Math.Clamp(trials.Work + (MostWork / 4), MostWork, 2 * MostWork);
        return trials.Of(way) is { } trial ? Explore(new(way, trial, MostSteps, lastWork, IsFirst: true), sought, candidates) : [];
    }

    private static bool Persists(Finding finding, Trial before, Trial after) => after.CountOf(finding) >= Math.Max(1, before.CountOf(finding));

    /// <summary>What a remedy decides: a flag that takes one value, or the source of a name.</summary>
    private static IEnumerable<string> Settings(Remedy remedy) => remedy.Flags.SelectMany(flag => flag switch
    {
        { Name: FlagName.Columns, Value: { } entries } =>
            entries.Split(',').Select(entry => entry.Split('=')[0]).Where(role => role is "perceiver" or "session"),
        { Adds: false, Value: not null } => [flag.Name],
        _ => [],
    });

    /// <summary>A step that decides something anew is another way, unless the audit has just shown a flag of this one to be wrong.</summary>
    private static bool Continues(Remedy step, Position position) =>
        (position.Trial.IsRead && step.Flags[0].Name != FlagName.Columns) || !Settings(step).Intersect(Settings(position.Way)).Any();

    private List<Offer> Explore(Position position, Finding finding, IEnumerable<Remedy> candidates)
    {
        var steps = candidates.Where(step => Trials.CanTry(step) && Continues(step, position))
            .DistinctBy(step => step.Sentence(isAlternative: false))
            .Where(step => trials.Of(position.Way.And(step), position.LastWork) is { } trial && !Persists(finding, position.Trial, trial))
            .ToList();
        var offers = new List<Offer>();
        foreach (var step in steps)
        {
            // Each may take half of the work that is left, so that a hopeless one cannot starve the rest.
            var lastWork = step == steps[^1] ? position.LastWork : (trials.Work + position.LastWork) / 2;

            // Once a reading leaves nothing to be desired, no longer way is sought from here.
            var plain = offers.Where(offer => !position.IsFirst && offer is { End.IsPlain: true, Whole.IsTemplate: false });
            var mostSteps = plain.Select(offer => offer.Steps).Append(position.StepsLeft).Min();

            var way = position.Way.And(step);
            var next = new Position(way, trials.Of(way)!, mostSteps - 1, lastWork, IsFirst: false);
            var isUnaskedLoss = !position.IsFirst && step.Flags[0].Name == FlagName.Keep && next.Trial.DropsMuch;
            if (!isUnaskedLoss && !Persists(sought, trials.Start, next.Trial) && Follow(step, next) is { } offer)
            {
                offers.Add(offer);
            }
        }

        return Offer.Ranked(offers);
    }

    /// <summary>Null if the step leads to no reading that passes.</summary>
    private Offer? Follow(Remedy step, Position position)
    {
        var trial = position.Trial;
        if (trial.Obstacles.FirstOrDefault(IsNew) is not { } obstacle)
        {
            return Settle(step, position);
        }

        var (failure, isOldProblem) = (FirstFailure, !trial.IsRead && trials.Start.CountOf(obstacle) > 0);
        if (position.StepsLeft == 0 || Explore(position, obstacle, obstacle.Candidates) is not [var best, .. var others])
        {
            FirstFailure ??= (position.Way, obstacle);

            // A problem that was there before is not this step's fault. But codes for missing values that leave no reading were the ratings.
            var wereRatings = obstacle.Remedies.Append(step).Count(remedy => remedy.Flags[0].Name == FlagName.Missing) > 1;
            return isOldProblem && !wereRatings ? new(step, position.Way, End: null) : null;
        }

        // A stop may be left for the user to choose at. A wrong reading may not, since nothing would stop there.
        var standsOut = others.Count == 0 || (best.Standing != others[0].Standing && !best.Remedy.IsTemplate);
        var goesOn = best.End is not null && (trial.IsRead || (standsOut && !isOldProblem));
        FirstFailure = failure;
        return best with { Remedy = goesOn ? step.And(best.Remedy) : step, Steps = best.Steps + 1, StopsAgain = best.StopsAgain || !goesOn };
    }

    /// <summary>A reading that is in doubt is followed on, if another way to sort its ratings is less so.</summary>
    private Offer Settle(Remedy step, Position position)
    {
        var end = position.Trial;
        foreach (var doubt in end.Doubts.Where(doubt => position.StepsLeft > 0 && IsNew(doubt)))
        {
            var candidates = doubt.Candidates.Where(candidate => candidate.Flags.All(flag => flag.Sorts));
            if (Explore(position, doubt, candidates) is [{ End: { } other } best, ..] && other.Oddness < end.Oddness && 2 * other.ReadCount >= end.ReadCount)
            {
                return best with { Remedy = step.And(best.Remedy), Steps = best.Steps + 1 };
            }
        }

        return new(step, position.Way, end);
    }

    /// <summary>What was wrong with a study that could be read has a warning of its own.</summary>
    private bool IsNew(Finding finding) => !trials.Start.IsRead || trials.Start.Obstacles.Concat(trials.Start.Doubts).All(old => old.Topic != finding.Topic);

    /// <summary>Where the search stands. It gives up at the last work. The steps from the first position are those that the user is offered.</summary>
    private sealed record Position(Remedy Way, Trial Trial, int StepsLeft, int LastWork, bool IsFirst);
}

/// <summary>A remedy that was tried and did not fail.</summary>
/// <param name="Remedy">Its flags, up to the next choice that only the user can make.</param>
/// <param name="Whole">With those of the best reading that it leads to.</param>
/// <param name="End">That reading. Null if another problem hides it.</param>
internal sealed partial record Offer(Remedy Remedy, Remedy Whole, Trial? End)
{
    /// <summary>Counts of samples that are this close are the same, but for missing values and columns of names.</summary>
    private const double SameShare = 0.9;

    /// <summary>How many remedies make up the whole.</summary>
    public int Steps { get; init; } = 1;

    /// <summary>Whether its flags lead to another stop, and not yet to <see cref="End"/>.</summary>
    public bool StopsAgain { get; init; }

    /// <summary>Those with the same standing are equally good. A smaller one is better.</summary>
    public (bool IsUntold, int Oddness, double UnusedShare, double UnreadShare) Standing { get; private init; }

    /// <summary>The fewest doubts first, then the most data used, then the fewest steps. Ties stay in the order in which they were proposed.</summary>
    public static List<Offer> Ranked(List<Offer> offers)
    {
        var ends = offers.Select(offer => offer.End).OfType<Trial>().ToList();
        var (mostUsed, mostRead) = (ends.Select(end => end.UsedCount).DefaultIfEmpty().Max(), ends.Select(end => end.ReadCount).DefaultIfEmpty().Max());
        var ranked = offers
            .Select(offer => offer with
            {
                Standing = offer.End is { } end ? (false, end.Oddness, Lack(end.UsedCount, mostUsed), Lack(end.ReadCount, mostRead)) : (true, 0, 0, 0),
            })
            .OrderBy(offer => (offer.Standing, offer.Steps))
            .GroupBy(offer => offer.Effect(withNames: true), (_, same) => same.MinBy(offer => (offer.Standing, offer.Length))!)
            .ToList();

        var best = ranked.FirstOrDefault();
        ranked.RemoveAll(offer => !offer.Keeps && offer.IsOutdoneBy(best!));

        // Patterns that differ only in how much of a name they keep are one remedy.
        return ranked.FindAll(offer => !offer.HasPattern || ranked.Find(first => first.Effect(withNames: false) == offer.Effect(withNames: false)) == offer);
    }

    /// <summary>Whether it keeps one of several tries, which is always the user's to choose.</summary>
    public bool Keeps => Remedy.Flags[0].Name == FlagName.Keep;

    /// <summary>Its remedy, with the counts that it gives if those tell the user whether it is right.</summary>
    public Remedy Counted => Remedy with { Outcome = Whole.ChangesCounts && !StopsAgain ? End?.Outcome : null };

    private int Length => Whole.Flags.Sum(flag => Math.Max(1, flag.Value?.Count('=') ?? 0));

    private bool HasPattern => Remedy.Flags.Any(flag => flag.Name == FlagName.Names || flag.Value?.EndsWith("=files", StringComparison.Ordinal) == true);

    private static double Lack(long count, long most) => count >= SameShare * most ? 0 : 1 - Math.Round((double)count / most, 1, MidpointRounding.ToZero);

    /// <summary>Whether it is no alternative to the best.</summary>
    private bool IsOutdoneBy(Offer best)
    {
        var isLongerAndWorse = End?.Oddness > best.End?.Oddness && Length > best.Length;
        var leavesNothingToScore = End?.UsedCount == 0 && best.End?.UsedCount > 0;
        var stopsWhereBestDoesNot = End is null && best.End is { IsPlain: true };
        return isLongerAndWorse || leavesNothingToScore || stopsWhereBestDoesNot;
    }

    /// <summary>What the study is under it. Which ratings are taken, and how they are cut, counts as the flags say, since a sample may not show it.</summary>
    private string Effect(bool withNames)
    {
        var settings = Whole.Flags.SelectMany(flag => (flag.Value ?? "").Split(',').Select(entry => $"{flag.Name} {entry}"));
        var choices = settings.Where(setting => End is null || !OnlySorts().IsMatch(setting));
        return $"{End?.ShapeHash} {(withNames ? End?.NameHash : null)} {string.Join(' ', choices)}";
    }

    [GeneratedRegex(@"^(names|target-names|columns (?!(\w+\.)?rating=\D)|sheet .*\*$)")]
    private static partial Regex OnlySorts();
}
