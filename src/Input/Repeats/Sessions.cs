using Empalign.Input.Cells;
using Empalign.Input.Curves;

namespace Empalign.Input.Repeats;

/// <summary>Finds the sessions that need no flag, and holds that in a study with sessions every rating has one.</summary>
internal static class Sessions
{
    /// <summary>
    /// The change of flags that makes the session of a column headed so, if it tells anybody's ratings of a stimulus apart. Otherwise null.
    /// Takes the curves in the order of the file.
    /// </summary>
    public static Remedy? Find(CurveSet targets, CurveSet perceivers)
    {
        var targetsByKey = targets.Curves.Where(target => target.Count > 0).ToLookup(target => LooseName.Key(target.Stimulus));
        var telling = new List<Marker>();
        foreach (var curve in perceivers.Curves.Where(curve => curve is { Session: null, Markings.Count: > 0 }))
        {
            // Of two in one file the first counts, and "session" says more than "condition".
            var target = targetsByKey[LooseName.Key(curve.Stimulus)].FirstOrDefault();
            var first = curve.Markings
                .Where(marking => marking.OnlyValue is null && marking.Marker.FreeRoles.Contains(ColumnRole.Session))
                .Where(marking => HeaderWords.IsSession(marking.Marker.Label))
                .OrderByDescending(marking => (marking.Marker.Sense, IsKnown(marking)))
                .FirstOrDefault(marking => IsKnown(marking) || TellsApart(curve, marking, target));
            if (first is not null && !IsKnown(first))
            {
                telling.Add(first.Marker);
            }
        }

        if (telling.Count == 0)
        {
            return null;
        }

        var remedies = telling.OrderByDescending(marker => marker.Sense).SelectMany(marker => marker.As(ColumnRole.Session));
        return new([.. remedies.SelectMany(remedy => remedy.Flags)]);

        bool IsKnown(Marking marking) => telling.Exists(marker => marker.Label == marking.Marker.Label);
    }

    public static void RequireOfAll(CurveSet perceivers, Findings findings)
    {
        if (perceivers.Curves.Find(curve => curve.Session is not null) is not { } example)
        {
            return;
        }

        // An empty file, which has been warned of, cannot say which session it was.
        perceivers.Curves.RemoveAll(curve => curve is { Session: null, Count: 0 });
        foreach (var curve in perceivers.Curves.Where(curve => curve.Session is null).DistinctBy(curve => curve.Path))
        {
            findings.Problem(curve.Path, $"its ratings have no session, and those of {example.Path} do. Give every rating one.");
        }
    }

    private static bool TellsApart(RawCurve curve, Marking marking, RawCurve? target)
    {
        var occasions = OccasionFinder.OccasionsOf(curve, marking);
        var comeInTurn = marking.Runs.Count == occasions.Count;
        var areRatings = occasions.Count(occasion => occasion.Times.Length >= RawCurve.FewestSamples) > 1;
        if (occasions.Count < 2 || (marking.HasTooManyValues && !(comeInTurn && areRatings)))
        {
            return false;
        }

        // A condition may as well be a stretch of one rating. Where position gives the time, only the target's length can tell.
        var isCondition = marking.Marker.Sense != SpareSense.Occasion;
        if (curve.RowRateHz is not null)
        {
            return !isCondition || (target is not null && curve.Duration > 1.5 * target.Times.ToArray().Max());
        }

        var overlap = new Overlap(occasions);
        return isCondition ? overlap is { Interleaves: true, FitsAsOneCurve: false } && (areRatings || comeInTurn) : overlap.Exists;
    }
}
