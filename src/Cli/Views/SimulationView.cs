using Empalign.Analysis.Methods;
using Empalign.Analysis.Summaries;
using Empalign.Analysis.Tables;

namespace Empalign.Cli.Views;

/// <summary>The closing summary of a simulation, laid out like the paper's Table 1.</summary>
internal static class SimulationView
{
    private const int MostBlocks = 60;

    public static void Print(SimulationStatistics statistics)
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
