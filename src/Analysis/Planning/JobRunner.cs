using Empalign.Analysis.Simulation;
using Empalign.Analysis.Studies;
using Empalign.Core.Alignment;
using Empalign.Core.Curves;
using Empalign.Core.Statistics;

namespace Empalign.Analysis.Planning;

/// <summary>Computes batches. A job's result never depends on which batch it came in. Use one runner per thread.</summary>
internal sealed class JobRunner
{
    // A surrogate that is the real curve again differs from it by rounding, and must count as a tie.
    private const double TieInR = 1e-12;

    private readonly Aligner _aligner = new();

    public List<JobResult> Run(Batch batch, CancellationToken cancellation = default)
    {
        var work = batch.Work;
        var results = new List<JobResult>((int)batch.Jobs.Count);
        var firstPair = work.Locate(batch.Jobs.First).Pair;
        PreparedPair? prepared = null;
        while (results.Count < batch.Jobs.Count)
        {
            cancellation.ThrowIfCancellationRequested();
            var (pair, part, first) = work.Locate(batch.Jobs.First + results.Count);
            var settings = work.Settings.AsSpan(first, (int)Math.Min(work.Settings.Length - first, batch.Jobs.Count - results.Count));
            if (work.Scenario is { } scenario)
            {
                results.AddRange(Simulate(work, scenario, pair, settings));
                continue;
            }

            prepared = prepared?.Index == pair ? prepared : Prepare(work, pair, batch.Ratings[pair - firstPair]);
            results.AddRange(
                prepared.Curves is not { } curves ? Enumerable.Repeat(new JobResult.Skipped(prepared.Status, prepared.Coverage), settings.Length)
                : part == 0 ? Measure(work, prepared, curves, settings)
                : Tally(work, curves, work.Surrogates.Draw(part, prepared.Ratings, curves.Observed), settings));
        }

        return results;
    }

    private static PreparedPair Prepare(StimulusWork work, int index, Ratings ratings)
    {
        var (status, coverage) = work.Screen(ratings);
        var curves = status == PairStatus.Ok ? work.CurvesOf(ratings) : null;
        if (curves is not null)
        {
            status = work.Target.IsFlatFor(curves) ? PairStatus.FlatTarget
                : Screening.IsFlat(curves.Observed) ? PairStatus.FlatPerceiver
                : PairStatus.Ok;
        }

        return new PreparedPair(index, ratings, status, coverage, status == PairStatus.Ok ? curves : null);
    }

    private JobResult[] Measure(StimulusWork work, PreparedPair pair, PairCurves curves, ReadOnlySpan<AlignmentSetting> settings)
    {
        var coverage = pair.Coverage.GetValueOrDefault();
        var unaligned = RegressionSums.Of(curves.Target, curves.Observed);
        if (!double.IsNormal(unaligned.Sxx * unaligned.Syy))
        {
            throw new ArithmeticException("The ratings are too large or too small to be correlated in double precision.");
        }

        // A warp can step over a perceiver's only movement, which leaves nothing to correlate.
        return Array.ConvertAll<AlignmentOutcome, JobResult>(Align(work, curves.Target, curves.Observed, settings), outcome =>
            double.IsNaN(outcome.Measures.R)
                ? new JobResult.Skipped(PairStatus.FlatPerceiver, coverage)
                : new JobResult.Aligned(coverage, unaligned.Correlation, curves.Swings, outcome));
    }

    private JobResult[] Tally(StimulusWork work, PairCurves curves, IEnumerable<double[]> surrogates, ReadOnlySpan<AlignmentSetting> settings)
    {
        var observed = Align(work, curves.Target, curves.Observed, settings);
        var sumZ = new double[settings.Length];
        var atLeastObserved = new int[settings.Length];
        foreach (var surrogate in surrogates)
        {
            var outcomes = Align(work, curves.Target, surrogate, settings);
            for (var i = 0; i < outcomes.Length; i++)
            {
                var r = double.IsNaN(outcomes[i].Measures.R) ? 0 : outcomes[i].Measures.R;
                sumZ[i] += Measures.FisherZOf(r);
                atLeastObserved[i] += r >= observed[i].Measures.R - TieInR ? 1 : 0;
            }
        }

        return [.. sumZ.Zip(atLeastObserved, (sum, count) => new JobResult.Tallied(sum, count))];
    }

    private JobResult[] Simulate(StimulusWork work, Scenario scenario, int number, ReadOnlySpan<AlignmentSetting> settings)
    {
        var target = work.Target.Values;
        var perceiver = SimulatedPerceiver.Draw(scenario, number, target, work.Smoothing);
        return Array.ConvertAll<AlignmentOutcome, JobResult>(Align(work, target, perceiver.Observed, settings), outcome =>
            double.IsNaN(outcome.Measures.R) || Screening.IsFlat(perceiver.Observed)
                ? new JobResult.Skipped(PairStatus.FlatPerceiver, 1)
                : new JobResult.Simulated(perceiver.Score(outcome)));
    }

    private AlignmentOutcome[] Align(StimulusWork work, double[] target, double[] perceiver, ReadOnlySpan<AlignmentSetting> settings)
    {
        var outcomes = new AlignmentOutcome[settings.Length];
        _aligner.AlignAll(target, perceiver, work.Target.Grid.GetValueOrDefault().StepSeconds, settings, outcomes);
        return outcomes;
    }

    private sealed record PreparedPair(int Index, Ratings Ratings, PairStatus Status, double? Coverage, PairCurves? Curves);
}
