using Empalign.Analysis.Simulation;
using Empalign.Analysis.Studies;
using Empalign.Core.Alignment;
using Empalign.Core.Statistics;

namespace Empalign.Analysis.Planning;

/// <summary>Computes batches. A job's result never depends on which batch it came in. Use one runner per thread.</summary>
internal sealed class JobRunner
{
    // A surrogate that is the real curve again differs from it by rounding, and must count as a tie.
    private const double TieInR = 1e-12;

    private readonly Aligner _aligner = new();
    private BayesJobs? _bayes;

    private BayesJobs Bayes => _bayes ??= new BayesJobs();

    public List<JobResult> Run(Batch batch, CancellationToken cancellation = default)
    {
        var work = batch.Work;
        var results = new List<JobResult>((int)batch.Jobs.Count);
        PreparedPair? prepared = null;
        while (results.Count < batch.Jobs.Count)
        {
            cancellation.ThrowIfCancellationRequested();
            var (pair, part, first) = work.Locate(batch.Jobs.First + results.Count);
            var settings = work.Settings.AsSpan(first, (int)Math.Min(work.Settings.Length - first, batch.Jobs.Count - results.Count));
            prepared = prepared?.Index == pair ? prepared : PreparedPair.Of(batch, pair);
            results.AddRange(Compute(work, prepared, part, settings));
        }

        return results;
    }

    private JobResult[] Compute(StimulusWork work, PreparedPair pair, int part, ReadOnlySpan<AlignmentSetting> settings)
    {
        if (pair.Status != PairStatus.Ok)
        {
            return [.. Enumerable.Repeat(new JobResult.Skipped(pair.Status, pair.Coverage), settings.Length)];
        }

        if (work.Kind == JobKind.Profile)
        {
            return [new JobResult.Profiled(Bayes.Profile(work, pair))];
        }

        if (pair.Simulated is { } simulated)
        {
            return Score(simulated, Align(work, pair, null, settings));
        }

        return part == 0 ? Measure(work, pair, settings) : Tally(work, pair, part, settings);
    }

    private JobResult[] Measure(StimulusWork work, PreparedPair pair, ReadOnlySpan<AlignmentSetting> settings)
    {
        var coverage = pair.Coverage.GetValueOrDefault();
        var unaligned = RegressionSums.Of(pair.Curves.Target, pair.Curves.Observed);
        if (!double.IsNormal(unaligned.Sxx * unaligned.Syy))
        {
            throw new ArithmeticException("The ratings are too large or too small to be correlated in double precision.");
        }

        // A warp can step over a perceiver's only movement, which leaves nothing to correlate.
        return Array.ConvertAll<AlignmentOutcome, JobResult>(Align(work, pair, null, settings), outcome =>
            double.IsNaN(outcome.Measures.R)
                ? new JobResult.Skipped(PairStatus.FlatPerceiver, coverage)
                : new JobResult.Aligned(coverage, unaligned.Correlation, pair.Curves.Swings, outcome));
    }

    private JobResult[] Tally(StimulusWork work, PreparedPair pair, int part, ReadOnlySpan<AlignmentSetting> settings)
    {
        var observed = Align(work, pair, null, settings);
        var sumZ = new double[settings.Length];
        var atLeastObserved = new int[settings.Length];
        foreach (var surrogate in work.Surrogates.Draw(part, pair.Ratings.Own, pair.Curves.Observed.Length - 1))
        {
            var outcomes = Align(work, pair, surrogate, settings);
            for (var i = 0; i < outcomes.Length; i++)
            {
                var r = double.IsNaN(outcomes[i].Measures.R) ? 0 : outcomes[i].Measures.R;
                sumZ[i] += Measures.FisherZOf(r);
                atLeastObserved[i] += r >= observed[i].Measures.R - TieInR ? 1 : 0;
            }
        }

        return [.. sumZ.Zip(atLeastObserved, (sum, count) => new JobResult.Tallied(sum, count))];
    }

    private static JobResult[] Score(SimulatedRating simulated, AlignmentOutcome[] outcomes) =>
        Array.ConvertAll<AlignmentOutcome, JobResult>(outcomes, outcome =>
            double.IsNaN(outcome.Measures.R) ? new JobResult.Skipped(PairStatus.FlatPerceiver, 1) : new JobResult.Simulated(simulated.Score(outcome)));

    private AlignmentOutcome[] Align(StimulusWork work, PreparedPair pair, Surrogate? surrogate, ReadOnlySpan<AlignmentSetting> settings)
    {
        if (work.Kind == JobKind.Posterior)
        {
            return [Bayes.Align(work, pair, surrogate)];
        }

        var (target, observed, _) = pair.Curves;
        var outcomes = new AlignmentOutcome[settings.Length];
        _aligner.AlignAll(target, surrogate?.Of(observed) ?? observed, work.Target.Grid.GetValueOrDefault().StepSeconds, settings, outcomes);
        return outcomes;
    }
}
