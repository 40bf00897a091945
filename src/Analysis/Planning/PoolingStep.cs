using Empalign.Analysis.Studies;
using Empalign.Core.Timing;

namespace Empalign.Analysis.Planning;

/// <summary>
/// The aggregator's stage of `bayes`: from one ν's profiles to each pair's prior and each rater's lag. A rater is a perceiver in one session,
/// so that a change between sessions is not shrunk away. Each of a simulation's conditions and replicates is a study of its own.
/// </summary>
internal static class PoolingStep
{
    // The count of pairs, the mean, both bounds and the doubt. This is part of the run.db format.
    private const int NumbersPerRater = 5;

    // The findings close with a record that has this for its count of pairs, and the unsettled seconds or NaN for its lower bound.
    // Version 0.2.0 does not write it, and passes over it as a rater with no rating.
    private const int ClosingRecord = -1;

    public static StageInput Run(
        IReadOnlyList<PlannedStimulus> profiles, IReadOnlyList<PlannedStimulus> posteriors, JobReader read, CancellationToken cancellation)
    {
        var priors = new Dictionary<long, float[]>();
        var findings = new List<double>();
        var unsettledSeconds = new List<double?>();
        foreach (var study in profiles.Zip(posteriors).GroupBy(stimulus => (stimulus.First.Condition, stimulus.First.Replicate)))
        {
            var length = PairPrior.Length(BayesJobs.LatticeOf(profiles[0].Work));
            var byStimulus = study.Select(stimulus => priors[stimulus.Second.Jobs.First] = new float[stimulus.Second.PairCount * length]).ToList();
            var pooled = Pool([.. study.Select(stimulus => stimulus.First)], byStimulus, read, cancellation);
            unsettledSeconds.Add(pooled.UnsettledSeconds);
            foreach (var (pairCount, lag, doubt) in pooled.Lags)
            {
                var (mean, low, high) = lag ?? new LagInterval(double.NaN, double.NaN, double.NaN);
                findings.AddRange([pairCount, mean, low, high, (int)doubt]);
            }
        }

        return new StageInput(priors, [.. findings, ClosingRecord, double.NaN, unsettledSeconds.Max() ?? double.NaN, double.NaN, (int)LagDoubt.NoRating]);
    }

    /// <summary>The raters' lags in a stage's findings: condition by condition, in the order of <see cref="RatersOf"/> or of their numbers.</summary>
    public static RaterLag[] LagsIn(double[] findings) =>
    [
        .. findings.Chunk(NumbersPerRater).Where(numbers => numbers[0] != ClosingRecord).Select(numbers => new RaterLag(
            (int)numbers[0], double.IsNaN(numbers[1]) ? null : new LagInterval(numbers[1], numbers[2], numbers[3]), (LagDoubt)numbers[4])),
    ];

    /// <summary>As <see cref="PooledLags.UnsettledSeconds"/>. Where the stage's findings do not say, its stored profiles are pooled again.</summary>
    public static double? UnsettledSeconds(Stage stage, double[] findings, JobReader read, CancellationToken cancellation) => findings switch
    {
        [.., ClosingRecord, _, var seconds, _, _] => double.IsNaN(seconds) ? null : seconds,

        // Where nobody has a lag, nothing was pooled.
        _ when Array.TrueForAll(LagsIn(findings), rater => rater.Lag is null) => null,
        _ => UnsettledSeconds(stage, stage.Prepare!(read, cancellation).Findings, read, cancellation),
    };

    /// <summary>A study's raters, in the order of the output.</summary>
    public static List<(string Perceiver, string? Session)> RatersOf(IEnumerable<PlannedStimulus> stimuli) =>
    [
        .. stimuli.SelectMany(stimulus => stimulus.Responses)
            .Select(response => (response.Key.Perceiver, response.Key.Session))
            .Distinct()
            .OrderBy(rater => rater.Perceiver, NameOrder.Instance)
            .ThenBy(rater => rater.Session ?? "", NameOrder.Instance),
    ];

    private static PooledLags Pool(List<PlannedStimulus> stimuli, List<float[]> priors, JobReader read, CancellationToken cancellation)
    {
        var lattice = BayesJobs.LatticeOf(stimuli[0].Work);
        var isSimulation = stimuli[0].Work.Scenario is not null;
        var numbers = RatersOf(stimuli).Index().ToDictionary(rater => rater.Item, rater => rater.Index);
        var pairCount = stimuli.Sum(stimulus => stimulus.PairCount);
        var table = new ProfileTable(lattice, pairCount, isSimulation ? stimuli[0].PairCount : numbers.Count, stimuli.Count);
        var places = new List<int>(pairCount);
        foreach (var (s, stimulus) in stimuli.Index())
        {
            // A pair whose profile failed keeps this prior.
            PairPrior.Flat(priors[s]);
            foreach (var (pair, result) in read(stimulus.Jobs).Index())
            {
                cancellation.ThrowIfCancellationRequested();
                if (result is JobResult.Profiled(var profile))
                {
                    var key = isSimulation ? default : stimulus.Responses[pair].Key;
                    table.Add(isSimulation ? pair : numbers[(key.Perceiver, key.Session)], s, profile);
                    places.Add(pair);
                }
            }
        }

        var length = PairPrior.Length(lattice);
        return Pooling.Pool(table, pair => priors[table.Pairs[pair].Stimulus].AsSpan(places[pair] * length, length), cancellation);
    }
}
