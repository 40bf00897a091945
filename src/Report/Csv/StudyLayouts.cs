using Empalign.Analysis.Methods;
using Empalign.Analysis.Tables;

namespace Empalign.Report.Csv;

/// <summary>The columns of a study's tables. Scripts rely on their names and order, so a new one goes at the end.</summary>
internal static class StudyLayouts
{
    public static CsvLayout<AlignmentRow> Alignments(bool withChance, bool withSessions, bool withTiming) => new CsvLayout<AlignmentRow>("alignments.csv")
        .Text("perceiver", row => row.Perceiver)
        .Text("stimulus", row => row.Stimulus)
        .Text("method", row => row.Method.Name())
        .Number("nu", row => row.NuSeconds)
        .Text("status", row => row.Status)
        .Number("r", row => row.R)
        .Number("fisher_z", row => row.FisherZ)
        .Number("phase_distance", row => row.PhaseDistance)
        .Number("amplitude_distance", row => row.AmplitudeDistance)
        .Number("mean_lag", row => row.MeanLagSeconds)
        .Number("max_abs_lag", row => row.MaxAbsLagSeconds)
        .Number("coverage", row => row.Coverage)
        .When(withChance, layout => layout
            .Number("chance_r", row => row.ChanceR)
            .Number("excess_z", row => row.ExcessZ)
            .Number("p_chance", row => row.PChance))
        .When(withSessions, layout => layout.Text("session", row => row.Session))
        .When(withTiming, layout => layout
            .Number("own_lag", row => row.OwnLagSeconds)
            .Number("evidence", row => row.Evidence));

    public static CsvLayout<PerceiverTimingRow> PerceiverTiming(bool withSessions) => new CsvLayout<PerceiverTimingRow>("perceiver_timing.csv")
        .Text("perceiver", row => row.Perceiver)
        .Number("nu", row => row.NuSeconds)
        .Number("n_stimuli", row => row.StimulusCount)
        .Number("lag", row => row.Lag?.MeanSeconds)
        .Number("lag_low", row => row.Lag?.LowSeconds)
        .Number("lag_high", row => row.Lag?.HighSeconds)
        .Text("note", row => row.Note)
        .When(withSessions, layout => layout.Text("session", row => row.Session));

    public static CsvLayout<ExclusionRow> Exclusions(bool withSessions) => new CsvLayout<ExclusionRow>("exclusions.csv")
        .Text("perceiver", row => row.Perceiver)
        .Text("stimulus", row => row.Stimulus)
        .Text("method", row => row.Method?.Name())
        .Number("nu", row => row.NuSeconds)
        .Text("status", row => row.Status)
        .Text("reason", row => row.Reason)
        .Number("coverage", row => row.Coverage)
        .Number("unaligned_r", row => row.UnalignedR)
        .When(withSessions, layout => layout.Text("session", row => row.Session));

    public static CsvLayout<CurveRow> Curves(bool withSessions, bool withTiming) => new CsvLayout<CurveRow>("curves.csv")
        .Text("perceiver", row => row.Perceiver)
        .Text("stimulus", row => row.Stimulus)
        .Text("method", row => row.Method.Name())
        .Number("nu", row => row.NuSeconds)
        .Number("time", row => row.TimeSeconds)
        .Number("target", row => row.Target)
        .Number("observed", row => row.Observed)
        .Number("aligned", row => row.Aligned)
        .Number("lag", row => row.LagSeconds)
        .When(withSessions, layout => layout.Text("session", row => row.Session))
        .When(withTiming, layout => layout
            .Number("lag_low", row => row.LagLowSeconds)
            .Number("lag_high", row => row.LagHighSeconds));

    public static CsvLayout<SummaryRow> Summary(string fileName, string scopeTitle) => new CsvLayout<SummaryRow>(fileName)
        .Text(scopeTitle, row => row.Scope)
        .Text("method", row => row.Method.Name())
        .Number("nu", row => row.NuSeconds)
        .Text("measure", row => row.Measure.Name())
        .Number("n", row => row.Count)
        .Number("mean", row => row.Mean)
        .Number("sd", row => row.Sd)
        .Number("ci_low", row => row.CiLow)
        .Number("ci_high", row => row.CiHigh)
        .Number("q1", row => row.Q1)
        .Number("median", row => row.Median)
        .Number("q3", row => row.Q3)
        .Number("min", row => row.Min)
        .Number("max", row => row.Max)
        .Text("note", row => row.Note);

    public static CsvLayout<ComparisonRow> Comparisons(string fileName, string scopeTitle) => new CsvLayout<ComparisonRow>(fileName)
        .Text(scopeTitle, row => row.Scope)
        .Number("nu", row => row.NuSeconds)
        .Text("measure", row => row.Measure.Name())
        .Text("method", row => row.Method.Name())
        .Text("reference", row => row.Reference.Name())
        .Number("n", row => row.Count)
        .Number("difference", row => row.Difference)
        .Number("ci_low", row => row.CiLow)
        .Number("ci_high", row => row.CiHigh)
        .Number("p", row => row.P)
        .Number("p_holm", row => row.PHolm)
        .Text("note", row => row.Note);

    public static CsvLayout<MethodCorrelationRow> MethodCorrelations() => new CsvLayout<MethodCorrelationRow>("method_correlations.csv")
        .Text("stimulus", row => row.Stimulus)
        .Number("nu", row => row.NuSeconds)
        .Text("measure", row => row.Measure.Name())
        .Text("method_a", row => row.MethodA.Name())
        .Text("method_b", row => row.MethodB.Name())
        .Number("n", row => row.Count)
        .Number("correlation", row => row.Correlation)
        .Text("note", row => row.Note);

    public static CsvLayout<SensitivityRow> Sensitivity() => new CsvLayout<SensitivityRow>("sensitivity.csv")
        .Text("stimulus", row => row.Stimulus)
        .Text("method", row => row.Method.Name())
        .Number("nu", row => row.NuSeconds)
        .Number("n", row => row.Count)
        .Number("mean_r", row => row.MeanR)
        .Number("mean_fisher_z", row => row.MeanFisherZ)
        .Number("mean_phase_distance", row => row.MeanPhaseDistance)
        .Number("mean_lag", row => row.MeanLagSeconds)
        .Number("share_touching_band", row => row.ShareTouchingBand)
        .Number("neighbour_nu", row => row.NeighbourNuSeconds)
        .Number("rank_correlation", row => row.RankCorrelation)
        .Text("note", row => row.Note);

    public static CsvLayout<ChanceRow> Chance() => new CsvLayout<ChanceRow>("chance.csv")
        .Text("stimulus", row => row.Stimulus)
        .Text("method", row => row.Method.Name())
        .Number("nu", row => row.NuSeconds)
        .Number("n", row => row.Count)
        .Number("mean_r", row => row.MeanR)
        .Number("mean_chance_r", row => row.MeanChanceR)
        .Number("mean_excess_z", row => row.MeanExcessZ)
        .Number("ci_low", row => row.CiLow)
        .Number("ci_high", row => row.CiHigh)
        .Number("share_above_chance", row => row.ShareAboveChance)
        .Text("note", row => row.Note);

    public static CsvLayout<AssociationRow> Associations() => new CsvLayout<AssociationRow>("associations.csv")
        .Text("stimulus", row => row.Stimulus)
        .Text("method", row => row.Method.Name())
        .Number("nu", row => row.NuSeconds)
        .Text("outcome", row => row.Outcome.Name())
        .Text("covariate", row => row.Covariate)
        .Number("n", row => row.Count)
        .Number("slope", row => row.Slope)
        .Number("se", row => row.Se)
        .Number("p", row => row.P)
        .Number("ci_low", row => row.CiLow)
        .Number("ci_high", row => row.CiHigh)
        .Text("note", row => row.Note);

    public static CsvLayout<MixedModelRow> MixedModels() => new CsvLayout<MixedModelRow>("mixed_models.csv")
        .Text("perceiver", row => row.Perceiver)
        .Text("group", row => row.Group)
        .Text("method", row => row.Method.Name())
        .Number("nu", row => row.NuSeconds)
        .Number("beta0", row => row.Beta0)
        .Number("beta1", row => row.Beta1)
        .Number("sigma_b0", row => row.SigmaB0)
        .Number("sigma_b1", row => row.SigmaB1)
        .Number("sigma", row => row.Sigma)
        .Number("reml_criterion", row => row.RemlCriterion)
        .Number("vertical_distance", row => row.VerticalDistance)
        .Number("mean_phase_distance", row => row.MeanPhaseDistance)
        .Number("n_stimuli", row => row.StimulusCount)
        .Number("boundary", row => row.OnBoundary is { } onBoundary ? Convert.ToInt32(onBoundary) : null)
        .Text("note", row => row.Note);

    public static CsvLayout<MixedBlupRow> MixedBlups() => new CsvLayout<MixedBlupRow>("mixed_blups.csv")
        .Text("perceiver", row => row.Perceiver)
        .Text("group", row => row.Group)
        .Text("method", row => row.Method.Name())
        .Number("nu", row => row.NuSeconds)
        .Text("stimulus", row => row.Stimulus)
        .Number("b0", row => row.B0)
        .Number("b1", row => row.B1)
        .Number("intercept", row => row.Intercept)
        .Number("slope", row => row.Slope);
}
