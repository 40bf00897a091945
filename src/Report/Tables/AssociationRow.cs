using Empalign.Analysis.Studies;
using Empalign.Core.Alignment;
using Empalign.Core.Statistics;

namespace Empalign.Report.Tables;

/// <summary>A row of associations.csv: the slope of Fisher z or phase distance on one covariate.</summary>
internal sealed record AssociationRow(string Stimulus, AlignmentSetting Setting, Measure Outcome, string Covariate, SlopeTest Test)
{
    public static IEnumerable<AssociationRow> Of(StimulusScores scores, Covariate covariate)
    {
        var keys = scores.Stimulus.Keys;
        var values = new double[keys.Count];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = covariate.ByPerceiver.GetValueOrDefault(keys[i].Perceiver, double.NaN);
        }

        return new[] { scores.FisherZ, scores.PhaseDistance }.SelectMany(outcome => outcome.Columns.Select((column, s) =>
            new AssociationRow(outcome.Scope, outcome.Settings[s], outcome.Measure, covariate.Name, SlopeTest.Of(values, column))));
    }

    public static void Write(OutputFiles files, IEnumerable<AssociationRow> rows) =>
        CsvTable.Write(files, "associations.csv", "stimulus,method,nu,outcome,covariate,n,slope,se,p,ci_low,ci_high,note", rows, static (table, row) =>
            table.Text(row.Stimulus).Setting(row.Setting).Text(row.Outcome.Name()).Text(row.Covariate)
                .Number(row.Test.Count).Number(row.Test.Slope).Number(row.Test.Se).Number(row.Test.P)
                .Number(row.Test.CiLow).Number(row.Test.CiHigh).Text(row.Test.Note));
}
