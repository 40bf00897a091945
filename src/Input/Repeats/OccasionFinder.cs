using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Curves;

namespace Empalign.Input.Repeats;

/// <summary>
/// One try or sitting among the samples that carry one perceiver's and one stimulus's name, in the order of the file.
/// It is never empty, and is named by its marker's value or its number.
/// </summary>
internal sealed record Occasion(string Name, double[] Times, double[] Values)
{
    public double Start { get; } = Times.Min();

    public double End { get; } = Times.Max();
}

/// <summary>How a curve falls into several ratings.</summary>
/// <param name="Marker">What tells them apart. Null if only the time does, by starting again.</param>
/// <param name="Occasions">At least two, the earliest first.</param>
/// <param name="IsCertain">False if they may as well be consecutive parts of one rating.</param>
internal sealed record OccasionSplit(Marker? Marker, IReadOnlyList<Occasion> Occasions, bool IsCertain)
{
    /// <summary>False if it is too doubtful even for --keep to choose from.</summary>
    public bool IsKeptFrom { get; init; } = true;
}

/// <summary>A curve, and the several ratings that it holds.</summary>
internal sealed record Repeat(RawCurve Curve, OccasionSplit Split);

/// <summary>Decides which try or occasion each sample of a curve belongs to. What becomes of them is for the caller.</summary>
internal static class OccasionFinder
{
    /// <summary>Time starts again if it goes back to its start, or by this share of the whole curve.</summary>
    public const double RestartShare = 0.05;

    private const int LongBlock = 20;

    /// <summary>The curves that hold several ratings. Takes them in the order of the file.</summary>
    public static List<Repeat> Repeats(CurveSet set)
    {
        var curves = set.Curves.FindAll(CouldHoldSeveral);
        var splits = curves.ConvertAll(Split);

        // Two tries whose clocks happen to mesh look like one curve, but not once their column has told others' tries apart.
        var telling = splits.Where(split => split is { IsCertain: true, Marker: not null }).Select(split => split!.Marker!.Label).ToHashSet();
        var repeats = new List<Repeat>();
        foreach (var (curve, own) in curves.Zip(splits))
        {
            var split = own is { IsCertain: true, Marker: not null } ? own : ByTellingMarker(curve, telling) ?? own;
            if (split is not null)
            {
                repeats.Add(new(curve, split));
            }
        }

        return repeats;
    }

    /// <summary>Takes a curve in the order of the file. Null if it is one rating.</summary>
    public static OccasionSplit? Split(RawCurve curve)
    {
        var splits = Varying(curve).Select(marking => ByMarking(curve, marking)).OfType<OccasionSplit>().ToList();
        return splits.Find(split => split.IsCertain) ?? ByRestarts(curve) ?? splits.FirstOrDefault();
    }

    /// <summary>The samples of each of the marker's values.</summary>
    public static List<Occasion> OccasionsOf(RawCurve curve, Marking marking)
    {
        var runs = marking.Runs;
        var samplesByName = new OrderedDictionary<string, (List<double> Times, List<double> Values, int Slots)>();
        foreach (var (index, run) in runs.Index())
        {
            var from = index == 0 ? new MarkedRun(0, 0, run.Value) : run;
            var to = index + 1 < runs.Count ? runs[index + 1] : new MarkedRun(curve.Count, curve.SlotCount, "");
            var (times, values, slots) = samplesByName.GetValueOrDefault(run.Value, ([], [], 0));
            for (var i = from.FirstSample; i < to.FirstSample; i++)
            {
                // Where position gives the time, each occasion counts its own rows from 0.
                var time = curve.Times[i];
                times.Add(curve.RowRateHz is { } rate ? TimeSyntax.Tidy((Math.Round(time * rate) - from.FirstSlot + slots) / rate) : time);
                values.Add(curve.Values[i]);
            }

            samplesByName[run.Value] = (times, values, slots + to.FirstSlot - from.FirstSlot);
        }

        var occasions = samplesByName.Where(entry => entry.Value.Times.Count > 0)
            .Select(entry => new Occasion(entry.Key, [.. entry.Value.Times], [.. entry.Value.Values]))
            .ToList();
        return InOrder(occasions);
    }

    private static bool CouldHoldSeveral(RawCurve curve) => curve.Markings.Count > 0 || curve.FirstStepBackRow != 0;

    private static IEnumerable<Marking> Varying(RawCurve curve) => curve.Markings
        .Where(marking => marking is { OnlyValue: null, HasTooManyValues: false, Marker.IsAbandoned: false })
        .OrderByDescending(marking => marking.Marker.Sense);

    private static OccasionSplit? ByTellingMarker(RawCurve curve, HashSet<string> labels) => labels.Count == 0 ? null : Varying(curve)
        .Where(marking => labels.Contains(marking.Marker.Label))
        .Select(marking => new OccasionSplit(marking.Marker, OccasionsOf(curve, marking), IsCertain: true))
        .FirstOrDefault(split => split.Occasions.Count > 1 && new Overlap(split.Occasions).Exists);

    private static OccasionSplit? ByMarking(RawCurve curve, Marking marking)
    {
        var (marker, occasions) = (marking.Marker, OccasionsOf(curve, marking));
        if (occasions.Count < 2)
        {
            return null;
        }

        var certain = new OccasionSplit(marker, occasions, IsCertain: true);
        var isFile = ReferenceEquals(marker, Marker.File);
        if (isFile && curve.OwnerCount > 1)
        {
            return certain;
        }

        // Where position gives the time, a second try looks like the rest of the first, and only the header can tell.
        if (curve.RowRateHz is not null)
        {
            var areLongBlocks = marking.Runs.Count == occasions.Count && occasions.TrueForAll(occasion => occasion.Times.Length >= LongBlock);
            var takeTurns = marking.Runs.Count > 0.6 * curve.Count && occasions.TrueForAll(occasion => occasion.Times.Length >= LongBlock);
            var isTelling = marker.Sense != SpareSense.None || areLongBlocks || takeTurns;
            var isCertain = marker.Sense is SpareSense.Occasion or SpareSense.Party;
            return isTelling ? certain with { IsCertain = isCertain, IsKeptFrom = marker.Sense != SpareSense.None } : null;
        }

        // A table that was joined to another repeats a target's rows for each of the perceivers' sessions.
        var overlap = new Overlap(occasions);
        if (curve.IsTarget && overlap.AreIdentical)
        {
            return null;
        }

        if (marker.Sense == SpareSense.Occasion)
        {
            return certain with { IsCertain = overlap.Exists };
        }

        if (!overlap.Interleaves || overlap.IsCopy || overlap.FitsAsOneCurve)
        {
            return overlap.LieFarApart ? certain with { IsCertain = false, IsKeptFrom = false } : null;
        }

        // A button's state or a key's name also alternates along one curve, so a column that says nothing of tries needs more proof.
        var comeInTurn = marking.Runs.Count == occasions.Count && !IsSortedByRating(curve);
        if (marker.Sense != SpareSense.None || comeInTurn || overlap.AreSampledSideBySide)
        {
            return certain;
        }

        return overlap.Zigzags && !overlap.IsEvenWhenMerged ? certain with { IsCertain = false } : null;
    }

    /// <summary>By their names where these say which came first, since sorting a file by time shuffles the first rows. Otherwise as in the file.</summary>
    private static List<Occasion> InOrder(List<Occasion> occasions)
    {
        // Of "test1" and "retest1", the alphabet says nothing.
        var shareTheirWord = occasions.DistinctBy(Word).Count() == 1;
        var areNumbered = occasions.TrueForAll(occasion => (shareTheirWord && LooseName.IsNumberedId(occasion.Name)) || IsIsoDate(occasion.Name));
        return areNumbered
            ? [.. occasions.OrderBy(occasion => LooseName.Key(occasion.Name), NameOrder.Instance)]
            : [.. occasions.OrderBy(occasion => !HeaderWords.IsFirstOccasion(Word(occasion)))];

        static string Word(Occasion occasion) => string.Concat(occasion.Name.Where(char.IsLetter)).ToLowerInvariant();

        static bool IsIsoDate(string text) => text is ['1' or '2', _, _, _, '-', _, _, '-', ..];
    }

    private static OccasionSplit? ByRestarts(RawCurve curve)
    {
        if (curve.FirstStepBackRow == 0 || !Steps.HaveFewRises(curve.Times) || IsSortedByRating(curve))
        {
            return null;
        }

        double[] times = [.. curve.Times], values = [.. curve.Values];
        var (earliest, usualStep) = (times.Min(), Steps.Median(times));
        var farBack = Math.Max(3 * usualStep, RestartShare * (times.Max() - earliest));
        List<int> starts = [0, .. Enumerable.Range(2, times.Length - 3).Where(IsRestart), times.Length];
        var tries = starts.Zip(starts.Skip(1), (from, to) => from..to).Select((span, index) => new Occasion($"try {index + 1}", times[span], values[span]));
        var split = new OccasionSplit(null, [.. tries], IsCertain: true);
        return new Overlap(split.Occasions) is { Interleaves: true, IsCopy: false, FitsAsOneCurve: false } ? split : null;

        // Neither rows that came late nor one mistyped time is a restart.
        bool IsRestart(int i)
        {
            var drop = times[i - 1] - times[i];
            var isFar = drop > farBack || (drop > usualStep && times[i] <= earliest + usualStep);
            return isFar && times[i - 2] > times[i] && times[i + 1] < times[i - 1];
        }
    }

    private static bool IsSortedByRating(RawCurve curve)
    {
        double[] values = [.. curve.Values];
        return values.Distinct().Count() > 2 && (values.SequenceEqual(values.Order()) || values.SequenceEqual(values.OrderDescending()));
    }
}
