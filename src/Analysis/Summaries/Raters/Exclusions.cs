using Empalign.Analysis.Results;
using Empalign.Analysis.Studies;
using Empalign.Analysis.Tables;
using Empalign.Core.Alignment;

namespace Empalign.Analysis.Summaries;

/// <summary>The pairs that have one status under some or all settings.</summary>
/// <param name="Status">Never ok.</param>
/// <param name="PairCount">How many there are.</param>
/// <param name="FirstPairs">At most <see cref="ExclusionCounts.MostNamedPairs"/> of them; exclusions.csv has all.</param>
internal sealed record Exclusion(PairStatus Status, long PairCount, List<ExcludedPair> FirstPairs);

/// <summary>A pair that was left out. <c>Failure</c> is the first error, when the status is failed.</summary>
internal sealed record ExcludedPair(RatingKey Key, string? Failure);

/// <summary>Counts the pairs by status.</summary>
internal sealed class ExclusionCounts
{
    public const int MostNamedPairs = 100;

    private readonly SortedDictionary<PairStatus, Exclusion> _excluded = [];

    public long AnalysedPairCount { get; private set; }

    public IReadOnlyList<Exclusion> Totals => [.. _excluded.Values];

    /// <summary>Counts a pair once under each status, however many of its settings have it.</summary>
    public void Add(PairResult pair)
    {
        AnalysedPairCount += pair.IsAnalysed() ? 1 : 0;
        foreach (var result in pair.Settings.Where(result => result.Status != PairStatus.Ok).DistinctBy(result => result.Status))
        {
            var soFar = _excluded.GetValueOrDefault(result.Status) ?? new Exclusion(result.Status, 0, []);
            _excluded[result.Status] = soFar with { PairCount = soFar.PairCount + 1 };
            if (soFar.PairCount < MostNamedPairs)
            {
                soFar.FirstPairs.Add(new ExcludedPair(pair.Key, result.Failure));
            }
        }
    }
}

/// <summary>The rows of exclusions.csv: whatever stays out of the statistics, and why.</summary>
internal static class ExclusionReasons
{
    /// <summary>One row for an excluded pair, or one for each excluded setting where its settings differ.</summary>
    public static IReadOnlyList<ExclusionRow> Of(StimulusResults stimulus, PairResult pair)
    {
        var first = pair.Settings[0];
        if (pair.Settings.Any(result => result.Status != first.Status || result.Failure != first.Failure))
        {
            return BySetting(stimulus, pair);
        }

        return first.Status == PairStatus.Ok ? [] : [Row(pair, first, null)];
    }

    /// <summary>A row for each perceiver who lacks a covariate.</summary>
    public static IEnumerable<ExclusionRow> Of(CovariateScreen covariates) =>
        from covariate in covariates.Usable
        let reason = $"left out of the associations with {covariate.Name}, for want of a value"
        from perceiver in covariates.Lacking(covariate)
        select new ExclusionRow { Perceiver = perceiver, Status = "missing_covariate", Reason = reason };

    private static List<ExclusionRow> BySetting(StimulusResults stimulus, PairResult pair) =>
    [
        .. from s in Enumerable.Range(0, pair.Settings.Count)
           where pair.Settings[s].Status != PairStatus.Ok
           select Row(pair, pair.Settings[s], stimulus.Settings[s]),
    ];

    private static ExclusionRow Row(PairResult pair, SettingResult result, AlignmentSetting? setting) => new()
    {
        Perceiver = pair.Key.Perceiver,
        Stimulus = pair.Key.Stimulus,
        Session = pair.Key.Session,
        Method = setting?.Method,
        NuSeconds = setting?.NuSeconds,
        Status = result.Status.Name(),
        Reason = result.Failure is null ? result.Status.Reason() : $"{result.Status.Reason()}: {result.Failure}",
        Coverage = pair.Coverage,
        UnalignedR = pair.UnalignedR,
    };
}
