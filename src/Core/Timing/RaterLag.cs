using System.Runtime.CompilerServices;
using Empalign.Core.Curves;
using static Empalign.Core.Timing.ProfileTable;

namespace Empalign.Core.Timing;

/// <summary>A lag's posterior mean, and the bounds of its middle 95%.</summary>
/// <param name="MeanSeconds">Positive means that the perceiver is late.</param>
/// <param name="LowSeconds">The lower bound.</param>
/// <param name="HighSeconds">The upper bound.</param>
public readonly record struct LagInterval(double MeanSeconds, double LowSeconds, double HighSeconds)
{
    private const double Tail = 0.025;

    /// <summary>That of a distribution over equal cells that lie symmetrically around 0. Within a cell, every lag is equally likely.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal static LagInterval Of(ReadOnlySpan<double> probabilities, double cellSeconds)
    {
        double mean = 0, low = 0, high = 0, below = 0;
        for (var cell = 0; cell < probabilities.Length; cell++)
        {
            var probability = probabilities[cell];
            mean += probability * (cell + 0.5);
            low = below <= Tail && probability > 0 ? cell + ((Tail - below) / probability) : low;
            high = below <= 1 - Tail && probability > 0 ? cell + ((1 - Tail - below) / probability) : high;
            below += probability;
        }

        var middle = probabilities.Length / 2.0;
        return new LagInterval((mean - middle) * cellSeconds, (low - middle) * cellSeconds, (high - middle) * cellSeconds);
    }
}

/// <summary>How late one perceiver is on an average stimulus.</summary>
/// <param name="PairCount">The ratings that it rests on.</param>
/// <param name="Lag">Null when nothing can be said.</param>
/// <param name="Doubt">Why the lag is missing or should not be trusted.</param>
public readonly record struct RaterLag(int PairCount, LagInterval? Lag, LagDoubt Doubt);

/// <summary>Why the ratings cannot tell a perceiver's lag. The numbers are stored in run.db.</summary>
public enum LagDoubt
{
    /// <summary>They can.</summary>
    None,

    /// <summary>The perceiver has no usable rating, and so no lag.</summary>
    NoRating,

    /// <summary>The perceiver's ratings, or their targets', hardly move. A lag is then mostly that of the other perceivers.</summary>
    TooLittleMovement,

    /// <summary>Nothing shows that the perceiver follows the targets. The lag is mostly that of the other perceivers.</summary>
    NotFollowing,

    /// <summary>Nothing shows that anyone in the study follows the targets, so nobody has a lag.</summary>
    NobodyFollowing,

    /// <summary>The lag is so near ν that the limit may distort it. A larger ν would tell.</summary>
    NearLimit,

    /// <summary>At least half of the perceiver's ratings, or their targets, were sampled over 4 s apart. The lag may be off by seconds.</summary>
    CoarseSamples,
}

/// <summary>Decides when the ratings cannot tell a lag.</summary>
internal static class LagDoubts
{
    /// <summary>With samples further apart, the straight lines between them draw a lag away from the truth, and its interval misses.</summary>
    public const double LongestStepSeconds = 4;

    // The Bayes factors that one rater needs, and that a study of many does, since all its lags rest on it.
    private const double RaterOdds = 3;
    private const double StudyOdds = 20;

    // Errors that last longer than a window overstate a pair's evidence a little, and over a whole study that would add up to a certainty.
    private const double ShareOfEvidenceForStudy = 0.5;

    // Over all of a rater's stimuli. One jump is never enough, and with up to four a lack of evidence is no surprise.
    private const double WindowsOfOneJump = 3;
    private const double WindowsOfFewJumps = 8;

    // Pairs and paths stray about this far from a rater's lag, so a limit that is nearer cuts them off.
    private const double MarginSeconds = 2;

    // Even one who follows need not do so on every stimulus, and in a study not everyone does.
    private static readonly double[] SharesFollowing = [0.05, 0.2, 0.5, 1];

    public static bool AnyoneFollows(ProfileTable profiles) =>
        OddsOfFollowing(profiles.Pairs, ShareOfEvidenceForStudy) > Math.Min(StudyOdds, RaterOdds * profiles.RaterCount);

    /// <summary>The doubt about a rater who has a lag.</summary>
    public static LagDoubt Of(IReadOnlyList<PairEntry> pairs, LagInterval lag, LagLattice lattice)
    {
        var follows = OddsOfFollowing(pairs, shareOfEvidence: 1) > RaterOdds;
        if (MovingWindows(pairs) < (follows ? WindowsOfOneJump : WindowsOfFewJumps))
        {
            return LagDoubt.TooLittleMovement;
        }

        if (!follows)
        {
            return LagDoubt.NotFollowing;
        }

        var margin = Math.Min(MarginSeconds, lattice.LimitSeconds / 2);
        var isLimitTooTight = lattice.LimitSeconds < MarginSeconds;
        return isLimitTooTight || Math.Abs(lag.MeanSeconds) >= lattice.LargestUsualSeconds - margin ? LagDoubt.NearLimit : LagDoubt.None;
    }

    /// <summary>Whether the usual step is too long. It is rounded to the lattice's cells, so a clock's jitter does not decide.</summary>
    public static bool IsCoarse(double stepSeconds) => stepSeconds > LongestStepSeconds + (LagLattice.CellSeconds / 2);

    /// <summary>The same of a rating. It looks for any long step first, which spares nearly all ratings the search for their usual one.</summary>
    public static bool IsCoarse(Ratings ratings)
    {
        var times = ratings.TimesSeconds;
        for (var i = 1; i < times.Length; i++)
        {
            if (IsCoarse(times[i] - times[i - 1]))
            {
                return IsCoarse(Sampling.UsualStepSeconds(ratings));
            }
        }

        return false;
    }

    /// <summary>Coarse pairs can cause any other doubt, so theirs replaces it. Profiles do not record their steps, so this follows the pooling.</summary>
    public static RaterLag WithCoarsePairs(this RaterLag rater, int coarseCount) =>
        rater.PairCount > 0 && 2 * coarseCount >= rater.PairCount ? rater with { Doubt = LagDoubt.CoarseSamples } : rater;

    /// <summary>A rater who has no rating, or is in a study where nobody can be shown to follow.</summary>
    public static RaterLag WithoutLag(IReadOnlyList<PairEntry> pairs) => new(pairs.Count, null, pairs switch
    {
        [] => LagDoubt.NoRating,
        _ when MovingWindows(pairs) < WindowsOfFewJumps => LagDoubt.TooLittleMovement,
        _ => LagDoubt.NobodyFollowing,
    });

    /// <summary>The Bayes factor for some share of these pairs following their targets, against none of them.</summary>
    private static double OddsOfFollowing(IReadOnlyList<PairEntry> pairs, double shareOfEvidence)
    {
        const double MostEvidence = 50;
        var total = 0.0;
        foreach (var share in SharesFollowing)
        {
            var factor = ExtendedDouble.One;
            foreach (var pair in pairs)
            {
                factor *= 1 - share + (share * PortableMath.Exp(PortableMath.Ln10 * shareOfEvidence * Math.Clamp(pair.Evidence, -MostEvidence, MostEvidence)));
            }

            total += factor.Over(0);
        }

        return total / SharesFollowing.Length;
    }

    private static double MovingWindows(IReadOnlyList<PairEntry> pairs) => pairs.Sum(pair => pair.MovingWindows);
}
