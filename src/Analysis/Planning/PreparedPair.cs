using Empalign.Analysis.Simulation;
using Empalign.Analysis.Studies;

namespace Empalign.Analysis.Planning;

/// <summary>A pair's two curves on the grid, before alignment.</summary>
/// <param name="Target">What the perceiver is aligned to.</param>
/// <param name="Observed">The perceiver's curve.</param>
/// <param name="Swings">Whether R's spline swings far outside the perceiver's ratings.</param>
internal sealed record PairCurves(double[] Target, double[] Observed, bool Swings = false);

/// <summary>What all of one pair's jobs in a batch share: its screening and its curves.</summary>
/// <param name="Index">The pair's place among the stimulus's.</param>
/// <param name="Ratings">Its samples.</param>
/// <param name="Status">Its jobs are skipped unless this is ok.</param>
/// <param name="Coverage">Null when there is no target to cover.</param>
internal sealed record PreparedPair(int Index, PairRatings Ratings, PairStatus Status, double? Coverage)
{
    /// <summary>Empty for a pair that is skipped, and for a profile, which needs no smoothing.</summary>
    public PairCurves Curves { get; private init; } = new([], []);

    /// <summary>Null in a study.</summary>
    public SimulatedRating? Simulated { get; private init; }

    /// <summary>The pair's share of its stage's input.</summary>
    public ReadOnlyMemory<float> Input { get; private init; }

    public static PreparedPair Of(Batch batch, int index)
    {
        var work = batch.Work;
        var firstPair = work.Locate(batch.Jobs.First).Pair;
        var inputLength = batch.Input.Length / (work.Locate(batch.Jobs.End - 1).Pair - firstPair + 1);
        var pair = work.Scenario is { } scenario ? Draw(work, scenario, index) : Screen(work, batch.Pairs[index - firstPair], index);
        return pair with { Input = batch.Input.AsMemory((index - firstPair) * inputLength, inputLength) };
    }

    private static PreparedPair Draw(StimulusWork work, Scenario scenario, int index)
    {
        var simulated = scenario.Draw(index, work.Target.Values, work.Smoothing);
        var status = Screening.IsFlat(simulated.Observed) ? PairStatus.FlatPerceiver : PairStatus.Ok;
        return new PreparedPair(index, new PairRatings(simulated.Samples, []), status, Coverage: 1)
        {
            Curves = new PairCurves(work.Target.Values, simulated.Observed),
            Simulated = simulated,
        };
    }

    private static PreparedPair Screen(StimulusWork work, PairRatings ratings, int index)
    {
        var (status, coverage) = work.Screen(ratings.Own);
        var pair = new PreparedPair(index, ratings, status, coverage);
        if (status != PairStatus.Ok || work.Kind == JobKind.Profile)
        {
            return pair;
        }

        var curves = work.CurvesOf(ratings);
        if (work.Target.IsFlatFor(curves))
        {
            return pair with { Status = PairStatus.FlatTarget };
        }

        return Screening.IsFlat(curves.Observed) ? pair with { Status = PairStatus.FlatPerceiver } : pair with { Curves = curves };
    }
}
