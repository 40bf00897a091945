using System.Collections.Immutable;
using Empalign.Analysis.Planning;
using Empalign.Analysis.Studies;
using Empalign.Analysis.Tables;
using Empalign.Core.Alignment;

namespace Empalign.Analysis.Summaries;

/// <summary>The sums behind one stimulus's means under one setting. run.db stores them as these bytes.</summary>
internal readonly record struct RunningSums(long Count, double R, double PhaseDistance)
{
    public static RunningSums operator +(RunningSums a, RunningSums b) => new(a.Count + b.Count, a.R + b.R, a.PhaseDistance + b.PhaseDistance);

    public static RunningSums operator -(RunningSums a, RunningSums b) => new(a.Count - b.Count, a.R - b.R, a.PhaseDistance - b.PhaseDistance);

    /// <summary>One perceiver's sessions as a single score, which is their mean.</summary>
    public RunningSums AsOne() => Count == 0 ? default : new RunningSums(1, R / Count, PhaseDistance / Count);
}

/// <summary>
/// Accuracy and phase distance so far, for each stimulus and setting. It is immutable, so that another thread may show it while
/// the aggregator folds more in. A simulation's conditions are pooled.
/// </summary>
internal sealed class RunningSummary
{
    // What pairs with a negative unaligned r add is summed apart, since whether they count may change when a run is resumed.
    private const int SumsPerSetting = 2;

    private readonly AlignmentSetting[] _settings;
    private readonly ImmutableSortedDictionary<string, RunningSums[]> _byStimulus;

    public RunningSummary(AlignmentSetting[] settings, IEnumerable<KeyValuePair<string, RunningSums[]>> byStimulus)
    {
        _settings = settings;
        _byStimulus = byStimulus.ToImmutableSortedDictionary(NameOrder.Instance);
    }

    /// <summary>Those that have a result.</summary>
    public IEnumerable<string> Stimuli => _byStimulus.Keys;

    public RunningSums[] SumsOf(string stimulus) => _byStimulus[stimulus];

    /// <summary>This summary with a batch's results added.</summary>
    /// <param name="stimulus">The batch's stimulus.</param>
    /// <param name="firstJob">The job of the first result.</param>
    /// <param name="results">Those of consecutive jobs, none of which has been added before.</param>
    public RunningSummary With(PlannedStimulus stimulus, long firstJob, IReadOnlyList<JobResult> results) =>
        With(results.Select((result, i) => (stimulus, firstJob + i, result)));

    /// <summary>This summary with some results added, in order of job. A perceiver counts once for all their sessions among them.</summary>
    public RunningSummary With(IEnumerable<(PlannedStimulus Stimulus, long Job, JobResult Result)> results)
    {
        var byStimulus = _byStimulus.ToBuilder();
        Tally? tally = null;
        foreach (var (stimulus, job, result) in results)
        {
            if (tally is null || !ReferenceEquals(tally.Stimulus, stimulus))
            {
                tally?.EndPerceiver();
                var sums = byStimulus.TryGetValue(stimulus.Name, out var before) ? [.. before] : new RunningSums[SumsPerSetting * _settings.Length];
                byStimulus[stimulus.Name] = sums;
                tally = new Tally(stimulus, PlacesOf(stimulus.Work.Settings), sums);
            }

            tally.Add(job, result);
        }

        tally?.EndPerceiver();
        return new RunningSummary(_settings, byStimulus.ToImmutable());
    }

    /// <summary>A row for each setting of every stimulus that has a result, in the order of summary.csv.</summary>
    public IEnumerable<RunningMeanRow> Rows(bool excludeNegative) =>
        Stimuli.SelectMany(stimulus => Enumerable.Range(0, _settings.Length).Select(place => RowOf(stimulus, place, excludeNegative)));

    /// <summary>For every stimulus that has a result, the row of the headline among the settings that have any ratings yet.</summary>
    public IEnumerable<RunningMeanRow> HeadlineRows(bool excludeNegative)
    {
        foreach (var stimulus in Stimuli)
        {
            var places = Enumerable.Range(0, _settings.Length);
            var begun = places.Where(place => SumsOf(stimulus, place, excludeNegative).Count > 0).ToList();
            var headline = begun.Count == 0 ? Headline.Among(_settings) : begun[Headline.Among(begun.ConvertAll(place => _settings[place]))];
            yield return RowOf(stimulus, headline, excludeNegative);
        }
    }

    private static (RunningSums Score, bool IsNegative)? ScoreOf(JobResult result) => result switch
    {
        JobResult.Aligned { Outcome.Measures: var measures } aligned => (new RunningSums(1, measures.R, measures.PhaseDistance), aligned.UnalignedR < 0),
        JobResult.Simulated { Recovery: var recovery } => (new RunningSums(1, recovery.R, recovery.PhaseDistance), false),
        _ => null,
    };

    private RunningSums SumsOf(string stimulus, int place, bool excludeNegative)
    {
        var sums = _byStimulus[stimulus].AsSpan(SumsPerSetting * place);
        return excludeNegative ? sums[0] : sums[0] + sums[1];
    }

    private RunningMeanRow RowOf(string stimulus, int place, bool excludeNegative)
    {
        var total = SumsOf(stimulus, place, excludeNegative);
        return new RunningMeanRow
        {
            Stimulus = stimulus,
            Method = _settings[place].Method,
            NuSeconds = _settings[place].NuSeconds,
            Count = total.Count,
            MeanR = total.Count > 0 ? total.R / total.Count : null,
            MeanPhaseDistance = total.Count > 0 ? total.PhaseDistance / total.Count : null,
        };
    }

    // A stimulus's settings are some of the run's, in the same order.
    private int[] PlacesOf(AlignmentSetting[] settings)
    {
        var places = new int[settings.Length];
        for (int i = 0, from = 0; i < places.Length; i++)
        {
            places[i] = from = Array.IndexOf(_settings, settings[i], from);
        }

        return places;
    }

    /// <summary>Adds one stimulus's results to its sums, a perceiver at a time.</summary>
    private sealed class Tally(PlannedStimulus stimulus, int[] places, RunningSums[] sums)
    {
        private readonly (RunningSums All, RunningSums NotNegative)[] _own = new (RunningSums, RunningSums)[places.Length];
        private int _pair = -1;

        public PlannedStimulus Stimulus => stimulus;

        public void Add(long job, JobResult result)
        {
            if (ScoreOf(result) is not var (score, isNegative))
            {
                return;
            }

            var (pair, _, setting) = stimulus.Work.Locate(job);
            if (pair != _pair && !IsAnotherSession(pair))
            {
                EndPerceiver();
            }

            _pair = pair;
            _own[setting].All += score;
            _own[setting].NotNegative += isNegative ? default : score;
        }

        public void EndPerceiver()
        {
            for (var s = 0; s < places.Length; s++)
            {
                var notNegative = _own[s].NotNegative.AsOne();
                sums[SumsPerSetting * places[s]] += notNegative;
                sums[(SumsPerSetting * places[s]) + 1] += _own[s].All.AsOne() - notNegative;
            }

            Array.Clear(_own);
        }

        // A simulation has no responses.
        private bool IsAnotherSession(int pair) =>
            _pair >= 0 && pair < stimulus.Responses.Count && stimulus.Responses[pair].Key.Perceiver == stimulus.Responses[_pair].Key.Perceiver;
    }
}
