using Empalign.Analysis.Methods;
using Empalign.Analysis.Planning;
using Empalign.Analysis.Results;
using Empalign.Analysis.Simulation;
using Empalign.Analysis.Tables;
using Empalign.Core.Alignment;
using Empalign.Core.Timing;

namespace Empalign.Analysis.Summaries;

/// <summary>How well each method recovered the truth of a finished simulation.</summary>
/// <param name="Options">What was simulated.</param>
/// <param name="Rows">For each condition, target and setting.</param>
/// <param name="Pooled">For each condition and setting, the same over all targets.</param>
/// <param name="Notices">What their reader should know.</param>
internal sealed record SimulationStatistics(
    SimulationOptions Options, IReadOnlyList<SimulationRow> Rows, IReadOnlyList<SimulationRow> Pooled, IReadOnlyList<SummaryNotice> Notices)
{
    /// <summary>For each study that looked for a planted effect, what its models found.</summary>
    public IReadOnlyList<SimulatedEffectRow> Effects { get; private init; } = [];

    /// <summary>The same over all those studies.</summary>
    public List<EffectRecovery> EffectRecoveries => EffectRecovery.Of(Effects);

    public static SimulationStatistics Of(RunPlan plan, StoredResults stored, CancellationToken cancellation = default)
    {
        var options = plan.Definition.Simulation ?? throw new ArgumentException("The run is not a simulation.", nameof(plan));
        var stimuli = ScoredStimulus.AllOf(plan);
        var lags = RaterLags.AllOf(plan, stored);
        List<SimulationRow> rows = [], pooled = [];
        foreach (var (number, condition) in stimuli.GroupBy(stimulus => stimulus.Planned.Condition).Index())
        {
            var (first, settings) = (condition.First().Planned, condition.First().Settings);
            var overall = Array.ConvertAll(settings, setting => new RecoveryTally(setting));
            var hasRatersLags = first.Work.Scenario?.Humans is { Kind: not RaterKind.Unrelated };
            var raterCount = first.PairCount * (options.StudyCount ?? 1);
            var raters = hasRatersLags ? Array.ConvertAll(settings, _ => new RaterRecovery(raterCount)) : null;
            foreach (var target in condition.GroupBy(stimulus => stimulus.Planned.Name))
            {
                var tallies = Array.ConvertAll(settings, setting => new RecoveryTally(setting));
                foreach (var (rater, setting, recovery) in target.SelectMany(stimulus => Recoveries(stimulus, stored.Jobs, cancellation)))
                {
                    tallies[setting].Add(recovery);
                    overall[setting].Add(recovery);
                    raters?[setting].Add(rater, recovery);
                }

                rows.AddRange(tallies.Select(tally => tally.ToRow(options.Design, target.First().Planned, target.Key)));
            }

            foreach (var (s, setting) in settings.Index())
            {
                var row = overall[s].ToRow(options.Design, first, null);
                pooled.Add(raters?[s].AddedTo(row, PooledLags(lags, setting, number, raterCount)) ?? row);
            }
        }

        var total = stimuli.Sum(stimulus => (long)stimulus.Planned.PairCount * stimulus.Settings.Length);
        var leftOut = total - rows.Sum(row => row.Count);
        SummaryNotice[] ofLeftOut = leftOut == 0 ? [] : [new SummaryNotice.SimulatedAlignmentsLeftOut(leftOut, total)];
        return new SimulationStatistics(options, rows, pooled, [.. ofLeftOut, .. TimingSummary.UnsettledNotices(lags, cancellation)])
        {
            Effects = [.. EffectRecovery.Fit(options, stimuli, lags, stored.Jobs, cancellation)],
        };
    }

    private static IEnumerable<(int Rater, int Setting, Recovery Recovery)> Recoveries(ScoredStimulus stimulus, JobReader read, CancellationToken cancellation)
    {
        foreach (var (rater, jobs) in stimulus.Read(read, 0, stimulus.Planned.PairCount).Index())
        {
            cancellation.ThrowIfCancellationRequested();
            for (var setting = 0; setting < stimulus.Settings.Length; setting++)
            {
                if (jobs.Of(setting) is JobResult.Simulated simulated)
                {
                    yield return ((stimulus.Planned.Replicate * stimulus.Planned.PairCount) + rater, setting, simulated.Recovery);
                }
            }
        }
    }

    private static RaterLag[]? PooledLags(List<RaterLags> lags, AlignmentSetting setting, int condition, int raterCount) =>
        setting.GivesTiming()
            ? lags.Single(atNu => atNu.NuSeconds == setting.NuSeconds).Lags[(condition * raterCount)..((condition + 1) * raterCount)]
            : null;
}
