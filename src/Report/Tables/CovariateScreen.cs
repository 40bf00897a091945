using Empalign.Analysis.Studies;

namespace Empalign.Report.Tables;

/// <summary>The covariates that can have a slope among the analysed perceivers, and who lacks each.</summary>
internal sealed record CovariateScreen(IReadOnlyList<Covariate> Usable, IReadOnlyList<string> Perceivers)
{
    public static CovariateScreen Of(IReadOnlyList<Covariate> covariates, IReadOnlyList<string> perceivers, List<string> warnings)
    {
        List<Covariate> usable = [];
        var screen = new CovariateScreen(usable, perceivers);
        foreach (var covariate in covariates)
        {
            var lacking = screen.Lacking(covariate).ToList();
            var values = perceivers.Where(covariate.ByPerceiver.ContainsKey).Select(perceiver => covariate.ByPerceiver[perceiver]);
            if (perceivers.Count > 0 && lacking.Count == perceivers.Count)
            {
                warnings.Add($"Covariate {covariate.Name} is skipped: no analysed perceiver has a value. Check that its file names them as the ratings do ({NameList.Of(lacking)}).");
            }
            else if (perceivers.Count - lacking.Count > 1 && !values.Distinct().Skip(1).Any())
            {
                warnings.Add($"Covariate {covariate.Name} is skipped: it is the same for every analysed perceiver.");
            }
            else
            {
                usable.Add(covariate);
                if (lacking.Count > 0)
                {
                    warnings.Add($"Covariate {covariate.Name} is missing for {lacking.Count} of {perceivers.Count} analysed perceivers, so its associations leave out {NameList.Of(lacking)}.");
                }
            }
        }

        return screen;
    }

    public IEnumerable<string> Lacking(Covariate covariate) => Perceivers.Where(perceiver => !covariate.ByPerceiver.ContainsKey(perceiver));
}
