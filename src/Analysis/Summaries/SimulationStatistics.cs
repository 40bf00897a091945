using Empalign.Analysis.Planning;
using Empalign.Analysis.Simulation;
using Empalign.Analysis.Tables;

namespace Empalign.Analysis.Summaries;

/// <summary>How well each method recovered the truth of a finished simulation.</summary>
/// <param name="Options">What was simulated.</param>
/// <param name="Rows">The rows of simulation.csv.</param>
/// <param name="Pooled">For each condition and setting, the same over all targets.</param>
/// <param name="Notices">What their reader should know.</param>
internal sealed record SimulationStatistics(
    SimulationOptions Options, IReadOnlyList<SimulationRow> Rows, IReadOnlyList<SimulationRow> Pooled, IReadOnlyList<SummaryNotice> Notices)
{
    /// <param name="plan">A simulation's plan.</param>
    /// <param name="readJobs">Streams the result of every job in a range, in order.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static SimulationStatistics Of(RunPlan plan, Func<JobRange, IEnumerable<JobResult>> readJobs, CancellationToken cancellation = default)
    {
        var options = plan.Definition.Simulation ?? throw new ArgumentException("The run is not a simulation.", nameof(plan));
        List<SimulationRow> rows = [], pooled = [];
        foreach (var condition in plan.Stimuli.GroupBy(stimulus => stimulus.Condition))
        {
            var settings = condition.First().Work.Settings;
            var overall = Array.ConvertAll(settings, setting => new RecoveryTally(setting));
            foreach (var stimulus in condition)
            {
                var tallies = Array.ConvertAll(settings, setting => new RecoveryTally(setting));
                var s = 0;
                foreach (var result in readJobs(stimulus.Jobs))
                {
                    cancellation.ThrowIfCancellationRequested();
                    if (result is JobResult.Simulated simulated)
                    {
                        tallies[s].Add(simulated.Recovery);
                        overall[s].Add(simulated.Recovery);
                    }

                    s = (s + 1) % settings.Length;
                }

                rows.AddRange(tallies.Select(tally => tally.ToRow(options.Design, stimulus, stimulus.Name)));
            }

            pooled.AddRange(overall.Select(tally => tally.ToRow(options.Design, condition.First(), null)));
        }

        var leftOut = plan.JobCount - rows.Sum(row => row.Count);
        return new SimulationStatistics(options, rows, pooled, leftOut == 0 ? [] : [new SummaryNotice.SimulatedAlignmentsLeftOut(leftOut, plan.JobCount)]);
    }
}
