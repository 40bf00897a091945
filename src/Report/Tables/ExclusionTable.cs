using Empalign.Analysis.Methods;
using Empalign.Analysis.Results;
using Empalign.Analysis.Studies;
using Empalign.Core.Alignment;

namespace Empalign.Report.Tables;

/// <summary>The pairs that have one status under some or all settings.</summary>
/// <param name="Status">Never ok.</param>
/// <param name="PairCount">How many there are.</param>
/// <param name="FirstPairs">At most <see cref="ExclusionTable.MostNamedPairs"/> of them; exclusions.csv has all.</param>
internal sealed record Exclusion(PairStatus Status, long PairCount, IReadOnlyList<ExcludedPair> FirstPairs);

/// <summary>A pair that was left out. <c>Failure</c> is the first error, when the status is failed.</summary>
internal sealed record ExcludedPair(string Perceiver, string Stimulus, string? Failure);

/// <summary>exclusions.csv: whatever stays out of the statistics, and why.</summary>
internal sealed class ExclusionTable
{
    public const string Header = "perceiver,stimulus,method,nu,status,reason,coverage,unaligned_r";
    public const int MostNamedPairs = 100;

    private readonly Tally[] _tallies = [.. Enum.GetValues<PairStatus>().Select(status => new Tally(status))];

    public long AnalysedPairCount => _tallies[(int)PairStatus.Ok].PairCount;

    public IReadOnlyList<Exclusion> Totals =>
    [
        .. _tallies.Where(tally => tally is { Status: not PairStatus.Ok, PairCount: > 0 })
            .Select(tally => new Exclusion(tally.Status, tally.PairCount, tally.FirstPairs)),
    ];

    public static void AddMissingCovariates(CsvTable table, CovariateScreen covariates)
    {
        foreach (var covariate in covariates.Usable)
        {
            var reason = $"left out of the associations with {covariate.Name}, for want of a value";
            foreach (var perceiver in covariates.Lacking(covariate))
            {
                table.Text(perceiver).Text(null).Text(null).Number(null).Text("missing_covariate").Text(reason).Number(null).Number(null).EndRow();
            }
        }
    }

    /// <summary>Counts a pair. If it is excluded it gets one row, or one for each excluded setting where the settings differ.</summary>
    public void Add(CsvTable table, StimulusResults stimulus, PairResult pair)
    {
        var alike = true;
        for (var s = 0; s < pair.Settings.Count; s++)
        {
            SettingResult result = pair.Settings[s], first = pair.Settings[0];
            _tallies[(int)result.Status].Count(stimulus.Name, pair, result.Failure);
            alike &= result.Status == first.Status && result.Failure == first.Failure;
        }

        for (var s = 0; s < (alike ? Math.Min(1, pair.Settings.Count) : pair.Settings.Count); s++)
        {
            if (pair.Settings[s] is { Status: not PairStatus.Ok and var status, Failure: var failure })
            {
                AlignmentSetting? setting = alike ? null : stimulus.Settings[s];
                table.Text(pair.Key.Perceiver).Text(stimulus.Name).Text(setting?.Method.Name()).Number(setting?.NuSeconds).Text(status.Name())
                    .Text(failure is null ? status.Reason() : $"{status.Reason()}: {failure}").Number(pair.Coverage).Number(pair.UnalignedR)
                    .EndRow();
            }
        }
    }

    private sealed class Tally(PairStatus status)
    {
        private PairResult? _latest;

        public PairStatus Status => status;

        public long PairCount { get; private set; }

        public List<ExcludedPair> FirstPairs { get; } = [];

        /// <summary>Counts a pair once, however many of its settings have the status.</summary>
        public void Count(string stimulus, PairResult pair, string? failure)
        {
            if (!ReferenceEquals(pair, _latest) && ++PairCount <= MostNamedPairs)
            {
                FirstPairs.Add(new ExcludedPair(pair.Key.Perceiver, stimulus, failure));
            }

            _latest = pair;
        }
    }
}
