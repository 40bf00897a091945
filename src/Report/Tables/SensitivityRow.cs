using Empalign.Core.Alignment;
using Empalign.Core.Statistics;

namespace Empalign.Report.Tables;

/// <summary>
/// A row of sensitivity.csv: one method at one ν. <c>RankCorrelation</c> sets its scores against the same method's at
/// <c>NeighbourNuSeconds</c>, which is the next smaller ν, or for the smallest the next larger.
/// </summary>
internal sealed record SensitivityRow(
    string Stimulus,
    AlignmentSetting Setting,
    int Count,
    double? MeanR,
    double? MeanFisherZ,
    double? MeanPhaseDistance,
    double? MeanLagSeconds,
    double? ShareTouchingBand,
    double? NeighbourNuSeconds,
    Correlation RankCorrelation)
{
    private const string Header =
        "stimulus,method,nu,n,mean_r,mean_fisher_z,mean_phase_distance,mean_lag,share_touching_band,neighbour_nu,rank_correlation,note";

    private static readonly Correlation NoNeighbour = new(0, null, "there is only one nu");

    public string? Note => Count == 0 ? Shortfall.TooFew(0) : RankCorrelation.Note;

    public static IEnumerable<SensitivityRow> Of(StimulusScores scores)
    {
        var settings = scores.Stimulus.Settings;
        foreach (var method in Enum.GetValues<AlignmentMethod>())
        {
            var sweep = Enumerable.Range(0, settings.Count).Where(s => settings[s].Method == method && settings[s].NuSeconds is not null).ToList();
            var agreement = NoNeighbour;
            for (var i = 0; i < sweep.Count; i++)
            {
                int s = sweep[i], neighbour = sweep.Count == 1 ? -1 : sweep[i == 0 ? 1 : i - 1];

                // The first two are each other's neighbour. Ranking z and not r makes ties of correlations that are 1 but for rounding.
                if (neighbour >= 0 && i != 1)
                {
                    agreement = Correlation.Spearman(scores.FisherZ.Columns[s], scores.FisherZ.Columns[neighbour]);
                }

                var r = Moments.Of(scores.R.Columns[s]);
                yield return new SensitivityRow(
                    scores.Stimulus.Name,
                    settings[s],
                    r.Count,
                    r.Mean,
                    Moments.Of(scores.FisherZ.Columns[s]).Mean,
                    Moments.Of(scores.PhaseDistance.Columns[s]).Mean,
                    scores.Totals[s].LagSeconds.Mean,
                    r.Count > 0 ? (double)scores.Totals[s].TouchingBand / r.Count : null,
                    neighbour < 0 ? null : settings[neighbour].NuSeconds,
                    agreement);
            }
        }
    }

    public static void Write(OutputFiles files, IEnumerable<SensitivityRow> rows) =>
        CsvTable.Write(files, "sensitivity.csv", Header, rows, static (table, row) =>
            table.Text(row.Stimulus).Setting(row.Setting).Number(row.Count).Number(row.MeanR).Number(row.MeanFisherZ)
                .Number(row.MeanPhaseDistance).Number(row.MeanLagSeconds).Number(row.ShareTouchingBand)
                .Number(row.NeighbourNuSeconds).Number(row.RankCorrelation.Value).Text(row.Note));
}
