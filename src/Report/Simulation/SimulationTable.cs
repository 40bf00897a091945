using Empalign.Analysis.Planning;

namespace Empalign.Report.Simulation;

/// <summary>Turns a finished simulation into simulation.csv.</summary>
internal static class SimulationTable
{
    private const string Header =
        "design,condition,stimulus,method,nu,n,true_r,d_a,d_a_sd,bias,bias_sd,rmse,eta,phase_distance,true_phase_distance,phase_rmse,lag_rmse";

    public static SimulationStatistics Write(RunPlan plan, Func<JobRange, IEnumerable<JobResult>> readJobs, OutputFiles files, CancellationToken cancellation)
    {
        var options = plan.Definition.Simulation ?? throw new ArgumentException("The run is not a simulation.", nameof(plan));
        List<SimulationRow> rows = [], pooled = [];
        foreach (var condition in plan.Stimuli.GroupBy(stimulus => stimulus.Condition))
        {
            var settings = condition.First().Work.Settings;
            var overall = Array.ConvertAll(settings, _ => new RecoveryTally());
            foreach (var stimulus in condition)
            {
                var tallies = Array.ConvertAll(settings, _ => new RecoveryTally());
                var setting = 0;
                foreach (var result in readJobs(stimulus.Jobs))
                {
                    cancellation.ThrowIfCancellationRequested();
                    if (result is JobResult.Simulated simulated)
                    {
                        tallies[setting].Add(simulated.Recovery);
                        overall[setting].Add(simulated.Recovery);
                    }

                    setting = (setting + 1) % settings.Length;
                }

                rows.AddRange(tallies.Zip(settings, (tally, its) => tally.ToRow(stimulus, stimulus.Name, its)));
            }

            pooled.AddRange(overall.Zip(settings, (tally, its) => tally.ToRow(condition.First(), null, its)));
        }

        CsvTable.Write(files, "simulation.csv", Header, rows, (table, row) => table
            .Number(options.Design).Text(row.Condition).Text(row.Stimulus).Setting(row.Setting).Number(row.Count).Number(row.TrueR)
            .Number(row.Distance).Number(row.DistanceSd).Number(row.Bias).Number(row.BiasSd).Number(row.Rmse)
            .Number(row.EtaSeconds).Number(row.PhaseDistance).Number(row.TruePhaseDistance).Number(row.PhaseRmse).Number(row.LagRmseSeconds));

        var leftOut = plan.JobCount - rows.Sum(row => row.Count);
        return new SimulationStatistics(options, rows, pooled, leftOut == 0 ? [] :
            [$"{leftOut:N0} of {plan.JobCount:N0} alignments are left out, because the simulated rating was flat or the job failed. Column n counts the rest."]);
    }
}
