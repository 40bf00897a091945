using Empalign.Core.Alignment;
using Empalign.Core.Statistics;

namespace Empalign.Report.Tables;

/// <summary>
/// A row of chance.csv: the surrogate columns of alignments.csv, averaged over the perceivers of a stimulus.
/// The interval is that of the mean excess z, and <c>ShareAboveChance</c> counts p_chance ≤ 0.05.
/// </summary>
internal sealed record ChanceRow(
    string Stimulus,
    AlignmentSetting Setting,
    int Count,
    double? MeanR,
    double? MeanChanceR,
    double? MeanExcessZ,
    double? CiLow,
    double? CiHigh,
    double? ShareAboveChance)
{
    private const string Header = "stimulus,method,nu,n,mean_r,mean_chance_r,mean_excess_z,ci_low,ci_high,share_above_chance,note";

    public string? Note => Count < 2 ? Shortfall.TooFew(Count) : null;

    public static IEnumerable<ChanceRow> Of(StimulusScores scores)
    {
        for (var s = 0; s < scores.Totals.Length; s++)
        {
            var totals = scores.Totals[s];
            var excess = totals.ExcessZ;
            yield return new ChanceRow(
                scores.Stimulus.Name,
                scores.Stimulus.Settings[s],
                excess.Count,
                Moments.Of(scores.R.Columns[s]).Mean,
                totals.ChanceR.Mean,
                excess.Mean,
                excess.Mean - excess.Margin,
                excess.Mean + excess.Margin,
                excess.Count > 0 ? (double)totals.AboveChance / excess.Count : null);
        }
    }

    public static void Write(OutputFiles files, IEnumerable<ChanceRow> rows) =>
        CsvTable.Write(files, "chance.csv", Header, rows, static (table, row) =>
            table.Text(row.Stimulus).Setting(row.Setting).Number(row.Count).Number(row.MeanR).Number(row.MeanChanceR)
                .Number(row.MeanExcessZ).Number(row.CiLow).Number(row.CiHigh).Number(row.ShareAboveChance).Text(row.Note));
}
