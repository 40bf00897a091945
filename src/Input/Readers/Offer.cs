using System.Text.RegularExpressions;

namespace Empalign.Input.Readers;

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
