using System.Text.Json;
using Empalign.Analysis.Simulation;
using Empalign.Analysis.Summaries;

namespace Empalign.Report.Html;

/// <summary>Writes a simulation's data for the page.</summary>
internal static class SimulationData
{
    private const int MostRows = 80_000;

    public static void Write(Utf8JsonWriter json, SimulationStatistics statistics)
    {
        var all = statistics.Rows.Select(row => row.Stimulus ?? "").Distinct().ToList();
        var targets = Spread.Of(all, MostRows / statistics.Pooled.Count);
        var shown = targets.ToHashSet();
        json.WriteNumber("design", statistics.Options.Design);
        json.WriteBoolean("warped", statistics.Options.Shape != WarpShape.None);
        json.WriteNumber("perceiverCount", statistics.Options.PerceiverCount);
        json.WriteNumber("targetCount", all.Count);
        json.WriteTexts("targets", targets);
        json.WriteTable(
            "rows",
            "target,condition,eta,method,nu,n,trueR,distance,distanceSd,bias,biasSd,rmse,phaseRmse,lagRmse",
            statistics.Pooled.Concat(statistics.Rows.Where(row => shown.Contains(row.Stimulus ?? ""))),
            row => json.Exact(row.Stimulus is null ? -1 : targets.IndexOf(row.Stimulus)).Text(row.Condition).Exact(row.EtaSeconds)
                .Setting(row.Method, row.NuSeconds).Exact(row.Count).Number(row.TrueR)
                .Number(row.Distance).Number(row.DistanceSd).Number(row.Bias).Number(row.BiasSd)
                .Number(row.Rmse).Number(row.PhaseRmse).Number(row.LagRmseSeconds));
    }
}
