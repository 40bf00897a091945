using Empalign.Analysis.Studies;
using Empalign.Analysis.Tables;
using Empalign.Core.Statistics;

namespace Empalign.Analysis.Summaries;

/// <summary>The rows of associations.csv: the slopes of Fisher z and of phase distance on a covariate.</summary>
internal static class CovariateSlopes
{
    public static IEnumerable<AssociationRow> Of(StimulusScores scores, Covariate covariate)
    {
        double[] values = [.. scores.Perceivers.Select(perceiver => covariate.ByPerceiver.GetValueOrDefault(perceiver, double.NaN))];
        foreach (var outcome in new[] { scores.FisherZ, scores.PhaseDistance })
        {
            foreach (var (setting, column) in outcome.Settings.Zip(outcome.Columns))
            {
                var test = SlopeTest.Of(values, column);
                yield return new AssociationRow
                {
                    Stimulus = outcome.Scope,
                    Method = setting.Method,
                    NuSeconds = setting.NuSeconds,
                    Outcome = outcome.Measure,
                    Covariate = covariate.Name,
                    Count = test.Count,
                    Slope = test.Slope,
                    Se = test.Se,
                    P = test.P,
                    CiLow = test.CiLow,
                    CiHigh = test.CiHigh,
                    Note = test.Note,
                };
            }
        }
    }
}
