namespace Empalign.Core.Curves;

/// <summary>
/// One person's samples for one stimulus: finite, sorted by time and then by value, with missing samples dropped.
/// Times may repeat, and there may be no samples at all.
/// </summary>
internal sealed record Ratings(double[] TimesSeconds, double[] Values)
{
    public static Ratings Empty { get; } = new([], []);

    public int Count => Values.Length;
}

/// <summary>A part of a stimulus's time.</summary>
internal readonly record struct Stretch(double StartSeconds, double EndSeconds)
{
    public double Seconds => EndSeconds - StartSeconds;

    public double SecondsShared(Stretch other) => Math.Max(0, Math.Min(EndSeconds, other.EndSeconds) - Math.Max(StartSeconds, other.StartSeconds));
}

/// <summary>How often a rating was sampled, and where it was not.</summary>
internal static class Sampling
{
    public const double ShortestGapSeconds = 5;

    private const double ShortestGapSteps = 5;

    /// <summary>The median time between distinct samples, or 0 when there are not two.</summary>
    public static double UsualStepSeconds(Ratings ratings)
    {
        var steps = SortedSteps(ratings.TimesSeconds);
        return steps.Length == 0 ? 0 : (steps[(steps.Length - 1) / 2] + steps[steps.Length / 2]) / 2;
    }

    /// <summary>The distances between distinct neighbouring times, smallest first.</summary>
    public static double[] SortedSteps(ReadOnlySpan<double> sortedTimes)
    {
        var steps = new List<double>(sortedTimes.Length);
        for (var i = 1; i < sortedTimes.Length; i++)
        {
            if (sortedTimes[i] > sortedTimes[i - 1])
            {
                steps.Add(sortedTimes[i] - sortedTimes[i - 1]);
            }
        }

        steps.Sort();
        return [.. steps];
    }

    /// <summary>Whether a pause is longer than both 5 s and five of the rating's usual steps.</summary>
    public static bool IsGap(double pauseSeconds, double usualStepSeconds) => pauseSeconds > Math.Max(ShortestGapSeconds, ShortestGapSteps * usualStepSeconds);

    /// <summary>In order.</summary>
    public static IEnumerable<Stretch> Gaps(Ratings ratings)
    {
        var times = ratings.TimesSeconds;
        double? usualStep = null;
        for (var i = 1; i < times.Length; i++)
        {
            var pause = times[i] - times[i - 1];
            if (pause > ShortestGapSeconds && IsGap(pause, usualStep ??= UsualStepSeconds(ratings)))
            {
                yield return new Stretch(times[i - 1], times[i]);
            }
        }
    }
}
