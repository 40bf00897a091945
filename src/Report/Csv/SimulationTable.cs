using Empalign.Analysis.Methods;
using Empalign.Analysis.Planning;
using Empalign.Analysis.Results;
using Empalign.Analysis.Summaries;
using Empalign.Analysis.Tables;

namespace Empalign.Report.Csv;

/// <summary>Writes a finished simulation's CSV table.</summary>
internal static class SimulationTable
{
    /// <summary>Writes simulation.csv. The caller publishes it.</summary>
    public static SimulationStatistics Write(RunPlan plan, StoredResults stored, OutputFiles files, CancellationToken cancellation)
    {
        var statistics = SimulationStatistics.Of(plan, stored, cancellation);
        var hasHumanRaters = statistics.Options.HasHumanRaters;
        Layout().When(hasHumanRaters, AddTiming).Write(files, hasHumanRaters ? [.. statistics.Rows, .. statistics.Pooled] : statistics.Rows);
        return statistics;
    }

    private static CsvLayout<SimulationRow> Layout() => new CsvLayout<SimulationRow>("simulation.csv")
        .Number("design", row => row.Design)
        .Text("condition", row => row.Condition)
        .Text("stimulus", row => row.Stimulus)
        .Text("method", row => row.Method.Name())
        .Number("nu", row => row.NuSeconds)
        .Number("n", row => row.Count)
        .Number("true_r", row => row.TrueR)
        .Number("d_a", row => row.Distance)
        .Number("d_a_sd", row => row.DistanceSd)
        .Number("bias", row => row.Bias)
        .Number("bias_sd", row => row.BiasSd)
        .Number("rmse", row => row.Rmse)
        .Number("eta", row => row.EtaSeconds)
        .Number("phase_distance", row => row.PhaseDistance)
        .Number("true_phase_distance", row => row.TruePhaseDistance)
        .Number("phase_rmse", row => row.PhaseRmse)
        .Number("lag_rmse", row => row.LagRmseSeconds);

    private static void AddTiming(CsvLayout<SimulationRow> layout) => layout
        .Number("lag_curve_rmse", row => row.LagCurveRmseSeconds)
        .Number("r_gain", row => row.GainInR)
        .Number("band_coverage", row => row.BandCoverage)
        .Number("band_width", row => row.BandWidthSeconds)
        .Number("share_with_evidence", row => row.ShareWithEvidence)
        .Number("perceiver_lag_rmse", row => row.PerceiverLagRmseSeconds)
        .Number("interval_coverage", row => row.IntervalCoverage)
        .Number("interval_width", row => row.IntervalWidthSeconds);
}
