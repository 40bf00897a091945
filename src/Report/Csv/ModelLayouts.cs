using Empalign.Analysis.Methods;
using Empalign.Analysis.Summaries;
using Empalign.Analysis.Tables;

namespace Empalign.Report.Csv;

/// <summary>The columns of the model's tables and of reliability.csv. Scripts rely on their names and order, so a new one goes at the end.</summary>
internal static class ModelLayouts
{
    public static void Write(StudyStatistics statistics, OutputFiles files)
    {
        Reliability().Write(files, statistics.Reliability);
        if (statistics.Model is { } model)
        {
            Coefficients().Write(files, model.Coefficients);
            Tests().Write(files, model.Tests);
            Means().Write(files, model.Means);
        }
    }

    private static CsvLayout<ModelCoefficientRow> Coefficients() => new CsvLayout<ModelCoefficientRow>("model_coefficients.csv")
        .Text("outcome", row => row.Outcome.Name())
        .Text("method", row => row.Method.Name())
        .Number("nu", row => row.NuSeconds)
        .Text("term", row => row.Term)
        .Number("estimate", row => row.Estimate)
        .Number("se", row => row.Se)
        .Number("df", row => row.Df)
        .Number("t", row => row.T)
        .Number("p", row => row.P)
        .Number("ci_low", row => row.CiLow)
        .Number("ci_high", row => row.CiHigh)
        .Text("formula", row => row.Formula)
        .Text("note", row => row.Note);

    private static CsvLayout<ModelTestRow> Tests() => new CsvLayout<ModelTestRow>("model_tests.csv")
        .Text("outcome", row => row.Outcome.Name())
        .Text("method", row => row.Method.Name())
        .Number("nu", row => row.NuSeconds)
        .Text("term", row => row.Term)
        .Number("num_df", row => row.NumeratorDf)
        .Number("den_df", row => row.DenominatorDf)
        .Number("f", row => row.F)
        .Number("p", row => row.P)
        .Number("n_perceivers", row => row.PerceiverCount)
        .Number("n_stimuli", row => row.StimulusCount)
        .Number("n_ratings", row => row.RatingCount)
        .Text("note", row => row.Note);

    private static CsvLayout<ModelMeanRow> Means() => new CsvLayout<ModelMeanRow>("model_means.csv")
        .Text("outcome", row => row.Outcome.Name())
        .Text("method", row => row.Method.Name())
        .Number("nu", row => row.NuSeconds)
        .Text("term", row => string.Join(':', row.Variables))
        .Text("cell", row => string.Join(':', row.Levels))
        .Number("n_perceivers", row => row.PerceiverCount)
        .Number("mean", row => row.Mean)
        .Number("se", row => row.Se)
        .Number("df", row => row.Df)
        .Number("ci_low", row => row.CiLow)
        .Number("ci_high", row => row.CiHigh)
        .Number("r", row => row.R)
        .Text("note", row => row.Note);

    private static CsvLayout<ReliabilityRow> Reliability() => new CsvLayout<ReliabilityRow>("reliability.csv")
        .Text("measure", row => row.Measure.Name())
        .Text("method", row => row.Method.Name())
        .Number("nu", row => row.NuSeconds)
        .Number("n_perceivers", row => row.PerceiverCount)
        .Number("n_stimuli", row => row.StimulusCount)
        .Number("var_perceiver", row => row.PerceiverVariance)
        .Number("var_stimulus", row => row.StimulusVariance)
        .Number("var_residual", row => row.ResidualVariance)
        .Number("icc_single", row => row.IccSingle)
        .Number("reliability", row => row.Reliability)
        .Number("ci_low", row => row.CiLow)
        .Number("ci_high", row => row.CiHigh)
        .Number("stimuli_for_0p8", row => row.StimuliFor0p8)
        .Text("note", row => row.Note);
}
