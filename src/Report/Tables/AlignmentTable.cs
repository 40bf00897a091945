using Empalign.Analysis.Results;
using Empalign.Analysis.Studies;

namespace Empalign.Report.Tables;

/// <summary>alignments.csv: a row for every pair and setting, whatever its status.</summary>
internal static class AlignmentTable
{
    public static string Header(RunResults run) =>
        "perceiver,stimulus,method,nu,status,r,fisher_z,phase_distance,amplitude_distance,mean_lag,max_abs_lag,coverage"
        + (run.Analysis.Surrogates > 0 ? ",chance_r,excess_z,p_chance" : "");

    public static void Add(CsvTable table, RunResults run, StimulusResults stimulus, PairResult pair)
    {
        for (var s = 0; s < pair.Settings.Count; s++)
        {
            var result = pair.Settings[s];
            var measures = result.Outcome?.Measures;
            var z = measures?.FisherZ;
            table.Text(pair.Key.Perceiver).Text(stimulus.Name).Setting(stimulus.Settings[s]).Text(result.Status.Name())
                .Number(measures?.R).Number(z).Number(measures?.PhaseDistance).Number(measures?.AmplitudeDistance)
                .Number(measures?.MeanLagSeconds).Number(measures?.MaxAbsLagSeconds).Number(pair.Coverage);
            if (run.Analysis.Surrogates > 0)
            {
                var chanceZ = result.Chance?.MeanZ;
                table.Number(Math.Tanh(chanceZ ?? double.NaN)).Number(z - chanceZ).Number(result.Chance?.P);
            }

            table.EndRow();
        }
    }
}
