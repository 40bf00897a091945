using Empalign.Analysis.Studies;

namespace Empalign.Analysis.Summaries;

/// <summary>The covariates that can have a slope among some perceivers, and who lacks each. It needs no results.</summary>
internal sealed class CovariateScreen
{
    private readonly IReadOnlyList<string> _perceivers;
    private readonly List<Covariate> _usable = [];
    private readonly List<SummaryNotice> _notices = [];

    private CovariateScreen(IReadOnlyList<string> perceivers) => _perceivers = perceivers;

    public IReadOnlyList<Covariate> Usable => _usable;

    public IReadOnlyList<SummaryNotice> Notices => _notices;

    /// <param name="covariates">All that were given.</param>
    /// <param name="perceivers">Those who are analysed, or would be, in the order of the output.</param>
    public static CovariateScreen Of(IReadOnlyList<Covariate> covariates, IReadOnlyList<string> perceivers)
    {
        var screen = new CovariateScreen(perceivers);
        foreach (var covariate in covariates)
        {
            screen.Add(covariate);
        }

        return screen;
    }

    public IEnumerable<string> Lacking(Covariate covariate) => _perceivers.Where(perceiver => !covariate.ByPerceiver.ContainsKey(perceiver));

    private void Add(Covariate covariate)
    {
        List<string> lacking = [.. Lacking(covariate)];
        double[] values = [.. _perceivers.Where(covariate.ByPerceiver.ContainsKey).Select(perceiver => covariate.ByPerceiver[perceiver]).Order()];
        if (values.Length == 0 && lacking.Count > 0)
        {
            _notices.Add(new SummaryNotice.CovariateUnmatched(covariate.Name, lacking));
            return;
        }

        if (values.Length > 1 && values[0] == values[^1])
        {
            _notices.Add(new SummaryNotice.CovariateConstant(covariate.Name));
            return;
        }

        _usable.Add(covariate);
        if (lacking.Count > 0)
        {
            _notices.Add(new SummaryNotice.CovariateIncomplete(covariate.Name, lacking, _perceivers.Count));
        }

        foreach (var value in OutlyingValues.Among(values))
        {
            var holders = _perceivers.Where(perceiver => covariate.ByPerceiver.GetValueOrDefault(perceiver, double.NaN) == value);
            _notices.Add(new SummaryNotice.CovariateOutlier(covariate.Name, value, [.. holders]));
        }
    }
}
