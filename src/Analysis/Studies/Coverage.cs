using Empalign.Core.Curves;

namespace Empalign.Analysis.Studies;

/// <summary>Which parts of a stimulus were rated.</summary>
internal static class Coverage
{
    /// <summary>The share of the grid's range that lies between the first and the last sample, and in no gap.</summary>
    public static double Of(Ratings ratings, Grid grid)
    {
        if (ratings.Count == 0)
        {
            return 0;
        }

        var whole = new Stretch(grid.StartSeconds, grid.EndSeconds);
        var covered = whole.SecondsShared(new Stretch(ratings.TimesSeconds[0], ratings.TimesSeconds[^1]));
        foreach (var gap in Sampling.Gaps(ratings))
        {
            covered -= whole.SecondsShared(gap);
        }

        return Math.Max(0, covered) / whole.Seconds;
    }

    /// <summary>The share of the grid's range that is rated and lies in none of the target's gaps.</summary>
    public static double Shared(Ratings ratings, Grid grid, IReadOnlyList<Stretch> targetGaps)
    {
        var lostSeconds = Rated(ratings).Sum(rated => targetGaps.Sum(rated.SecondsShared));
        return Math.Max(0, Of(ratings, grid) - (lostSeconds / (grid.EndSeconds - grid.StartSeconds)));
    }

    /// <summary>The parts of the grid's range that fewer than two people rated. Whoever rated there has no one to be compared with.</summary>
    public static Stretch[] ConsensusGaps(IEnumerable<Ratings> members, Grid grid)
    {
        var changes = members.SelectMany(Rated)
            .SelectMany(rated => new[] { (Seconds: rated.StartSeconds, Raters: 1), (Seconds: rated.EndSeconds, Raters: -1) })
            .Append((Seconds: grid.EndSeconds, Raters: 0))
            .OrderBy(change => change.Seconds);

        var gaps = new List<Stretch>();
        var from = grid.StartSeconds;
        var raters = 0;
        foreach (var change in changes)
        {
            var until = Math.Clamp(change.Seconds, grid.StartSeconds, grid.EndSeconds);
            if (raters < 2 && until > from)
            {
                gaps.Add(new Stretch(from, until));
            }

            from = until;
            raters += change.Raters;
        }

        return [.. gaps];
    }

    private static IEnumerable<Stretch> Rated(Ratings ratings)
    {
        if (ratings.Count == 0)
        {
            yield break;
        }

        var from = ratings.TimesSeconds[0];
        foreach (var gap in Sampling.Gaps(ratings))
        {
            yield return new Stretch(from, gap.StartSeconds);
            from = gap.EndSeconds;
        }

        yield return new Stretch(from, ratings.TimesSeconds[^1]);
    }
}
