using Empalign.Analysis.Tables;
using Empalign.Core.Statistics;

namespace Empalign.Analysis.Summaries;

/// <summary>The rows of sensitivity.csv: each method that takes a ν, followed along its values.</summary>
internal static class NuSensitivity
{
    private static readonly Correlation NoNeighbour = new(0, null, "there is only one nu");

    public static IEnumerable<SensitivityRow> Of(StimulusScores scores)
    {
        var settings = scores.Stimulus.Settings;
        return Enumerable.Range(0, settings.Count)
            .Where(s => settings[s].NuSeconds is not null)
            .GroupBy(s => settings[s].Method)
            .OrderBy(sweep => sweep.Key)
            .SelectMany(sweep => Along(scores, [.. sweep]));
    }

    private static IEnumerable<SensitivityRow> Along(StimulusScores scores, int[] sweep)
    {
        if (sweep is [var only])
        {
            yield return Row(scores, only, null, NoNeighbour);
            yield break;
        }

        for (var i = 1; i < sweep.Length; i++)
        {
            // Ranking z and not r makes ties of correlations that are 1 but for rounding.
            var (smaller, larger) = (sweep[i - 1], sweep[i]);
            var z = scores.FisherZ.Columns;

            // The first two are each other's neighbour, and share one correlation.
            var agreement = i == 1 ? Correlation.Spearman(z[smaller], z[larger]) : Correlation.Spearman(z[larger], z[smaller]);
            if (i == 1)
            {
                yield return Row(scores, smaller, scores.Stimulus.Settings[larger].NuSeconds, agreement);
            }

            yield return Row(scores, larger, scores.Stimulus.Settings[smaller].NuSeconds, agreement);
        }
    }

    private static SensitivityRow Row(StimulusScores scores, int s, double? neighbourNuSeconds, Correlation agreement)
    {
        var r = Moments.Of(scores.R.Columns[s]);
        return new SensitivityRow
        {
            Stimulus = scores.Stimulus.Name,
            Method = scores.Stimulus.Settings[s].Method,
            NuSeconds = scores.Stimulus.Settings[s].NuSeconds,
            Count = r.Count,
            MeanR = r.Mean,
            MeanFisherZ = Moments.Of(scores.FisherZ.Columns[s]).Mean,
            MeanPhaseDistance = Moments.Of(scores.PhaseDistance.Columns[s]).Mean,
            MeanLagSeconds = scores.Totals[s].LagSeconds.Mean,
            ShareTouchingBand = r.Count > 0 ? scores.Totals[s].TouchingBand / r.Count : null,
            NeighbourNuSeconds = neighbourNuSeconds,
            RankCorrelation = agreement.Value,
            Note = r.Count == 0 ? EmptyCellNote.TooFewPerceivers(0) : agreement.Note,
        };
    }
}
