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
}

/// <summary>
/// Accuracy and phase distance so far, for each stimulus and setting. It is immutable, so that another thread may show it while
/// the aggregator folds more in. A simulation's conditions are pooled.
/// </summary>
internal sealed class RunningSummary
{
    // Pairs with a negative unaligned r are summed apart, since whether they count may change when a run is resumed.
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
    /// <param name="isLeftOut">Says which jobs' alignments the tables leave out for a reason that the result does not show.</param>
    public RunningSummary With(PlannedStimulus stimulus, long firstJob, IReadOnlyList<JobResult> results, Predicate<long>? isLeftOut = null)
    {
        var sums = _byStimulus.TryGetValue(stimulus.Name, out var before) ? [.. before] : new RunningSums[SumsPerSetting * _settings.Length];
        var places = PlacesOf(stimulus.Work.Settings);
        for (var i = 0; i < results.Count; i++)
        {
            var job = firstJob + i;
            if (ScoreOf(results[i]) is var (score, isNegative) && isLeftOut?.Invoke(job) != true)
            {
                var place = places[stimulus.Work.Locate(job).Setting];
                sums[(SumsPerSetting * place) + (isNegative ? 1 : 0)] += score;
            }
        }

        return new RunningSummary(_settings, _byStimulus.SetItem(stimulus.Name, sums));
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
}
