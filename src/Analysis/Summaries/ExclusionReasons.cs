using Empalign.Analysis.Results;
using Empalign.Analysis.Studies;
using Empalign.Analysis.Tables;
using Empalign.Core.Alignment;

namespace Empalign.Analysis.Summaries;

/// <summary>The rows of exclusions.csv: whatever stays out of the statistics, and why.</summary>
internal static class ExclusionReasons
{
    /// <summary>One row for an excluded pair, or one for each excluded setting where its settings differ.</summary>
    public static IReadOnlyList<ExclusionRow> Of(StimulusResults stimulus, PairResult pair)
    {
        var first = pair.Settings[0];
        var alike = true;
        for (var s = 1; s < pair.Settings.Count; s++)
        {
            alike &= pair.Settings[s].Status == first.Status && pair.Settings[s].Failure == first.Failure;
        }

        if (!alike)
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
