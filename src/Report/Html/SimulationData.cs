using System.Text.Json;
using Empalign.Analysis.Simulation;
using Empalign.Analysis.Summaries;
using Empalign.Analysis.Tables;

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
        var rows = statistics.Pooled.Concat(statistics.Rows.Where(row => shown.Contains(row.Stimulus ?? "")));
        Utf8JsonWriter Cell(SimulationRow row) =>
            json.Exact(row.Stimulus is null ? -1 : targets.IndexOf(row.Stimulus)).Text(row.Condition).Setting(row.Method, row.NuSeconds).Exact(row.Count);

        if (statistics.Options.HasHumanRaters)
        {
            json.Property("studyCount").Exact(statistics.Options.StudyCount);
            json.Property("trueEffect").Number(statistics.Options.Effect?.Seconds);
            json.WriteTable("effects", "outcome,nu,sized,mean,coverage,significant", statistics.EffectRecoveries, row => json
                .Text(row.Outcome.Name()).Exact(row.NuSeconds).Exact(row.SizedCount)
                .Number(row.MeanSeconds).Number(row.Coverage).Number(row.ShareSignificant));
            const string Columns = "target,condition,method,nu,n,curveRmse,perceiverRmse,rmse,gain,bandCoverage,bandWidth,coverage,width,evidence";
            json.WriteTable("rows", Columns, rows, row => Cell(row)
                .Number(row.LagCurveRmseSeconds).Number(row.PerceiverLagRmseSeconds).Number(row.Rmse).Number(row.GainInR)
                .Number(row.BandCoverage).Number(row.BandWidthSeconds).Number(row.IntervalCoverage).Number(row.IntervalWidthSeconds)
                .Number(row.ShareWithEvidence));
            return;
        }

        json.WriteTable("rows", "target,condition,method,nu,n,eta,trueR,distance,distanceSd,bias,biasSd,rmse,phaseRmse,lagRmse", rows, row => Cell(row)
            .Exact(row.EtaSeconds).Number(row.TrueR).Number(row.Distance).Number(row.DistanceSd).Number(row.Bias).Number(row.BiasSd)
            .Number(row.Rmse).Number(row.PhaseRmse).Number(row.LagRmseSeconds));
    }
}
