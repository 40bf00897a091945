using Empalign.Analysis.Simulation;
using Empalign.Analysis.Studies;
using Empalign.Core.Alignment;
using Empalign.Core.Statistics;

namespace Empalign.Analysis.Planning;

/// <summary>Computes batches. A job's result never depends on which batch it came in. Use one runner per thread.</summary>
internal sealed class JobRunner
{
    private readonly Aligner _aligner = new();
    private BayesJobs? _bayes;

    private BayesJobs Bayes => _bayes ??= new BayesJobs();

    public List<JobResult> Run(Batch batch, CancellationToken cancellation = default)
    {
        var work = batch.Work;
        var results = new List<JobResult>((int)batch.Jobs.Count);
        PreparedPair? prepared = null;
        SurrogateTally? tally = null;
        (int Pair, int First, int Count) tallied = default;
        while (results.Count < batch.Jobs.Count)
        {
            cancellation.ThrowIfCancellationRequested();
            var (pair, part, first) = work.Locate(batch.Jobs.First + results.Count);
            var settings = work.Settings.AsSpan(first, (int)Math.Min(work.Settings.Length - first, batch.Jobs.Count - results.Count));
            prepared = prepared?.Index == pair ? prepared : PreparedPair.Of(batch, pair);
            if (part == 0 || prepared.Status != PairStatus.Ok)
            {
                results.AddRange(Compute(work, prepared, settings));
                continue;
            }

            if (tally is null || tallied != (pair, first, settings.Length))
            {
                tally = TallyOf(work, prepared, [.. settings]);
                tallied = (pair, first, settings.Length);
            }

            results.AddRange(tally.OfPart(part));
        }

        return results;
    }

    private JobResult[] Compute(StimulusWork work, PreparedPair pair, ReadOnlySpan<AlignmentSetting> settings)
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

        return Measure(work, pair, settings);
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

    private SurrogateTally TallyOf(StimulusWork work, PreparedPair pair, AlignmentSetting[] settings) =>
        new(work.Surrogates, pair.Ratings.Own, pair.Curves.Observed.Length - 1, surrogate => Align(work, pair, surrogate, settings));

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
