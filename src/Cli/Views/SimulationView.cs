using Empalign.Analysis.Methods;
using Empalign.Analysis.Studies;
using Empalign.Analysis.Summaries;
using Empalign.Analysis.Tables;

namespace Empalign.Cli.Views;

/// <summary>The closing summary of a simulation. The paper's designs are laid out like its Table 1.</summary>
internal static class SimulationView
{
    private const int MostBlocks = 60;

    public static void Print(SimulationStatistics statistics)
    {
        if (statistics.Options.HasHumanRaters)
        {
            PrintTiming(statistics);
            PrintEffect(statistics);
        }
        else
        {
            PrintRecovery(statistics);
        }
    }

    private static void PrintTiming(SimulationStatistics statistics)
    {
        Terminal.Print("Simulation 4: root mean square errors, the r gained by aligning, and the share of the truth that 95% bands and intervals hold.");
        Terminal.PrintTable(
            ["raters", "method", "nu", "lag curve", "perceiver's lag", "r", "r gained", "in band", "in interval"],
            3,
            statistics.Pooled.Select(row => new[]
            {
                row.Condition, row.Method.Name(), $"{row.NuSeconds}", Seconds(row.LagCurveRmseSeconds), Seconds(row.PerceiverLagRmseSeconds),
                $"{row.Rmse:F3}", $"{row.GainInR:F3}", $"{row.BandCoverage:0%}", $"{row.IntervalCoverage:0%}",
            }));
        Terminal.Print("The targets are pooled here; simulation.csv has each.");
    }

    private static void PrintEffect(SimulationStatistics statistics)
    {
        if (statistics.Options is not { Effect: { } effect, StudyCount: { } studies })
        {
            return;
        }

        Terminal.Print("");
        Terminal.Print($"What --model \"{effect.Formula}\" made of a true effect of {Seconds(effect.Seconds)}, in {Phrase.Count(studies, "study", "studies")}");
        Terminal.PrintTable(
            ["outcome", "nu", "gave a size", "mean size", "truth in interval", "p < .05"],
            2,
            statistics.EffectRecoveries.Select(row => new[]
            {
                row.Outcome.Name(), $"{row.NuSeconds}", $"{row.SizedCount}", Seconds(row.MeanSeconds), $"{row.Coverage:0.0%}", $"{row.ShareSignificant:0.0%}",
            }));
        Terminal.Print("lag is the outcome of lag_coefficients.csv, and mean_lag the pooled lag. simulation_lags.csv has each study.");
    }

    private static string Seconds(double? seconds) => $"{seconds:0.00' s'}";

    private static void PrintRecovery(SimulationStatistics statistics)
    {
        var methods = statistics.Pooled.Select(row => row.Method).Distinct().Order().ToList();
        var byTarget = statistics.Rows.Select(row => (row.Condition, row.Stimulus)).Distinct().Count() <= MostBlocks;
        var blocks = (byTarget ? statistics.Rows : []).Concat(statistics.Pooled)
            .GroupBy(row => row.Condition)
            .SelectMany(condition => condition.GroupBy(row => row.Stimulus));

        IEnumerable<string[]> Lines(IEnumerable<SimulationRow> block)
        {
            var first = block.First();
            foreach (var nu in block.Select(row => row.NuSeconds).Where(nu => nu is not null).Distinct().DefaultIfEmpty())
            {
                var cells = methods.ConvertAll(method => block.First(row => row.Method == method && (row.NuSeconds ?? nu) == nu));
                yield return [first.Condition, first.Stimulus ?? "(all)", $"{nu}", "d_a", .. cells.Select(row => MeanAndSd(row.Distance, row.DistanceSd))];
                yield return ["", "", "", "bias", .. cells.Select(row => MeanAndSd(10 * row.Bias, 10 * row.BiasSd))];
            }
        }

        Terminal.Print($"Simulation {statistics.Options.Design}: distance from the latent rating (d_a), and 10 x the bias of r. Mean (SD) over perceivers.");
        Terminal.PrintTable(["condition", "target", "nu", "metric", .. methods.Select(method => method.Name())], 4, blocks.SelectMany(Lines));
        if (!byTarget)
        {
            Terminal.Print("The targets are pooled here; simulation.csv has each.");
        }
    }

    private static string MeanAndSd(double? mean, double? sd) => sd is null ? $"{mean:F2}" : $"{mean:F2} ({sd:F2})";
}
