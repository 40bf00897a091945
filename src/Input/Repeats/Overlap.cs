using Empalign.Input.Curves;

namespace Empalign.Input.Repeats;

/// <summary>How the supposed occasions of a curve lie among each other once all their samples are sorted by time.</summary>
internal sealed class Overlap
{
    /// <summary>How far a step may be from the usual one and still count as regular.</summary>
    private const double StepTolerance = 0.3;

    private const double MostShare = 0.8;

    private readonly IReadOnlyList<Occasion> _occasions;
    private readonly List<Sample> _merged;

    /// <summary>The neighbours that belong to different occasions.</summary>
    private readonly List<(Sample Before, Sample After)> _switches;

    /// <summary>For each occasion, how many of its samples lie within another's span.</summary>
    private readonly List<int> _contested;

    public Overlap(IReadOnlyList<Occasion> occasions)
    {
        AreIdentical = occasions.All(each => each.Times.SequenceEqual(occasions[0].Times) && each.Values.SequenceEqual(occasions[0].Values));
        _occasions = occasions = [.. occasions.Select(WithOneSampleATime)];
        var samples = occasions.SelectMany((occasion, index) => occasion.Times.Zip(occasion.Values, (time, value) => new Sample(time, value, index)));
        _merged = [.. samples.OrderBy(sample => sample.Time)];
        _switches = [.. _merged.Zip(_merged.Skip(1)).Where(pair => pair.First.Occasion != pair.Second.Occasion)];
        _contested = [.. occasions.Select(own => ContestedCount(own, occasions))];
    }

    /// <summary>Whether two of them cover the same time, and do more than touch.</summary>
    public bool Exists => _switches.Count >= _occasions.Count;

    /// <summary>Whether each pause between them is longer than any of them, as on a clock that ran on between two sittings.</summary>
    public bool LieFarApart => !Exists && _occasions.All(each => each.Times.Length >= RawCurve.FewestJudged)
        && _switches.Min(pair => pair.After.Time - pair.Before.Time) > _occasions.Max(each => each.End - each.Start);

    /// <summary>Whether they take turns sample by sample, and not in long blocks.</summary>
    public bool Interleaves => _switches.Count > _occasions.Count && _switches.Count >= 0.3 * (_contested.Sum() - _contested.Max());

    /// <summary>Whether they only repeat each other's rows, as in a file that was pasted twice.</summary>
    public bool IsCopy
    {
        get
        {
            var repeated = _merged.Count - _merged.DistinctBy(sample => (sample.Time, sample.Value)).Count();
            return repeated >= _contested.Sum() - _contested.Max();
        }
    }

    /// <summary>Whether together they are one evenly sampled curve whose rows are merely out of order.</summary>
    public bool FitsAsOneCurve => IsEvenWhenMerged && MergedTravel <= 3 * _occasions.Sum(OwnTravel);

    public bool AreIdentical { get; }

    /// <summary>Whether one takes over from another after the usual step.</summary>
    public bool IsEvenWhenMerged
    {
        get
        {
            var usual = Steps.Median([.. _merged.Select(sample => sample.Time)]);
            var regular = _switches.Count(pair => IsNear(pair.After.Time - pair.Before.Time, usual));
            return regular >= MostShare * _switches.Count;
        }
    }

    /// <summary>Whether each is evenly sampled on its own, and the merged curve zigzags between them.</summary>
    public bool AreSampledSideBySide => _occasions.All(IsEven) && MergedTravel > 1.3 * _occasions.Max(OwnTravel) && !AreKeyPresses;

    /// <summary>Whether each moves far less on its own than the merged curve does, and they are no names for its levels or its ups and downs.</summary>
    public bool Zigzags => MergedTravel > 1.5 * _occasions.Sum(OwnTravel) && !FollowsDirection && !FollowsLevel;

    /// <summary>The changes of the merged rating, each with the occasion that it arrives in.</summary>
    private IEnumerable<(double Size, int Occasion)> Moves =>
        _merged.Zip(_merged.Skip(1), (before, after) => (Size: after.Value - before.Value, after.Occasion)).Where(move => move.Size != 0);

    private bool FollowsDirection => Moves.DistinctBy(move => (move.Size > 0, move.Occasion)).Count() <= 2;

    private bool FollowsLevel => _occasions.All(occasion => OwnTravel(occasion) == 0);

    private bool AreKeyPresses => FollowsDirection && Moves.DistinctBy(move => (float)Math.Abs(move.Size)).Count() == 1;

    /// <summary>The total distance that the rating moves.</summary>
    private double MergedTravel => Travel([.. _merged.Select(sample => sample.Value)]);

    /// <summary>A sampler that is faster than the video's clock repeats each time, which must pass neither for a copy nor for a long block.</summary>
    private static Occasion WithOneSampleATime(Occasion occasion)
    {
        var (times, values) = (occasion.Times, occasion.Values);
        var kept = Enumerable.Range(0, times.Length).Where(i => i + 1 == times.Length || times[i] != times[i + 1]).ToList();
        return kept.Count == times.Length ? occasion : new(occasion.Name, [.. kept.Select(i => times[i])], [.. kept.Select(i => values[i])]);
    }

    private static double OwnTravel(Occasion occasion) => Travel(occasion.Values);

    private static double Travel(double[] values) => values.Zip(values.Skip(1), (before, after) => Math.Abs(after - before)).Sum();

    private static bool IsNear(double step, double usual) => Math.Abs(step - usual) <= StepTolerance * usual;

    private static bool IsEven(Occasion occasion)
    {
        var (times, usual) = (occasion.Times, Steps.Median(occasion.Times));
        return times.Length > 3 && times.Zip(times.Skip(1)).Count(pair => IsNear(pair.Second - pair.First, usual)) >= MostShare * (times.Length - 1);
    }

    private static int ContestedCount(Occasion own, IReadOnlyList<Occasion> all) =>
        own.Times.Count(time => all.Any(other => !ReferenceEquals(other, own) && other.Start <= time && time <= other.End));

    private readonly record struct Sample(double Time, double Value, int Occasion);
}
