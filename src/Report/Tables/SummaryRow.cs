using Empalign.Core.Alignment;
using Empalign.Core.Statistics;

namespace Empalign.Report.Tables;

/// <summary>A row of summary.csv, where <c>Scope</c> is the stimulus, or of mixed_summary.csv, where it is the group.</summary>
internal sealed record SummaryRow(string Scope, AlignmentSetting Setting, Measure Measure, Summary Summary)
{
    public static IEnumerable<SummaryRow> Of(ScoreColumns scores) =>
        scores.Columns.Select((column, s) => new SummaryRow(scores.Scope, scores.Settings[s], scores.Measure, Summary.Of(column)));

    public static void Write(OutputFiles files, string name, string scopeColumn, IEnumerable<SummaryRow> rows) =>
        CsvTable.Write(files, name, scopeColumn + ",method,nu,measure,n,mean,sd,ci_low,ci_high,q1,median,q3,min,max,note", rows, static (table, row) =>
        {
            var (summary, box) = (row.Summary, row.Summary.Box);
            table.Text(row.Scope).Setting(row.Setting).Text(row.Measure.Name())
                .Number(summary.Count).Number(summary.Mean).Number(summary.Sd).Number(summary.CiLow).Number(summary.CiHigh)
                .Number(box?.Q1).Number(box?.Median).Number(box?.Q3).Number(box?.Min).Number(box?.Max).Text(summary.Note);
        });
}
