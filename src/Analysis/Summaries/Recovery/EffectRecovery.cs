using Empalign.Analysis.Methods;
using Empalign.Analysis.Models;
using Empalign.Analysis.Planning;
using Empalign.Analysis.Results;
using Empalign.Analysis.Simulation;
using Empalign.Analysis.Studies;
using Empalign.Analysis.Tables;
using Empalign.Core.Statistics;

namespace Empalign.Analysis.Summaries;

/// <summary>How well the model of one outcome found a planted effect, over all the simulated studies.</summary>
/// <param name="Outcome">The profiles' lag, or the pooled one.</param>
/// <param name="NuSeconds">The limit.</param>
/// <param name="SizedCount">The studies that gave a size.</param>
/// <param name="MeanSeconds">The mean of those sizes.</param>
/// <param name="Coverage">The share of their intervals that hold the truth.</param>
/// <param name="ShareSignificant">The share of all the studies with p &lt; .05.</param>
internal sealed record EffectRecovery(Measure Outcome, double? NuSeconds, int SizedCount, double? MeanSeconds, double? Coverage, double ShareSignificant)
{
    private static readonly string[] Levels = ["a", "b"];

    public static List<EffectRecovery> Of(IEnumerable<SimulatedEffectRow> rows) =>
    [
        .. from row in rows
           group row by (row.Found.Outcome, row.Found.NuSeconds) into studies
           let sized = studies.Where(study => study.Found.Estimate is not null).ToList()
           select new EffectRecovery(
               studies.Key.Outcome,
               studies.Key.NuSeconds,
               sized.Count,
               sized.Average(study => study.Found.Estimate),
               sized.Average(study => (double?)(study.Found.CiLow <= study.TrueSeconds && study.TrueSeconds <= study.Found.CiHigh ? 1 : 0)),
               studies.Average(study => study.Found.P < Significance.Level ? 1 : 0)),
    ];

    /// <summary>Fits the model to each simulated study, just as it is fitted to a real one.</summary>
    public static IEnumerable<SimulatedEffectRow> Fit(
        SimulationOptions options, List<ScoredStimulus> stimuli, List<RaterLags> lags, JobReader read, CancellationToken cancellation)
    {
        if (options.Effect is not { } effect)
        {
            return [];
        }

        var people = Enumerable.Range(0, options.PerceiverCount).ToList();
        var traits = new TableOptions
        {
            PerceiverCategories = [new TraitColumn("group", people.ToDictionary(person => $"{person}", person => Levels[PlantedEffect.GroupOf(person)]))],
            Covariates = [new Covariate("trait", people.ToDictionary(person => $"{person}", PlantedEffect.TraitOf))],
        };
        var formula = FormulaParser.Parse(effect.Formula, new PredictorCatalog(traits, Levels));
        return
            from study in stimuli.GroupBy(stimulus => stimulus.Planned.Replicate)
            from fit in ModelStatistics.Fit(formula, ScoresOf([.. study], effect, lags, read), cancellation)
            select new SimulatedEffectRow(study.Key + 1, effect.Seconds, fit.Coefficients().Last());
    }

    private static ScoreTable ScoresOf(List<ScoredStimulus> study, PlantedEffect effect, List<RaterLags> lags, JobReader read)
    {
        var keys =
            from stimulus in study
            from rater in Enumerable.Range(0, stimulus.Planned.PairCount).Select(effect.Locate)
            select new RatingKey($"{rater.Person}", stimulus.Planned.Name, Levels[rater.Session]);
        double[] MeanLags(int setting) =>
        [
            .. from stimulus in study
               from jobs in stimulus.Read(read, 0, stimulus.Planned.PairCount)
               select jobs.Of(setting) is JobResult.Simulated simulated ? simulated.Recovery.MeanLagSeconds : double.NaN,
        ];
        var pooled =
            from setting in study[0].Settings.Index()
            where setting.Item.GivesTiming()
            select new Outcome(Measure.MeanLag, setting.Item, MeanLags(setting.Index));
        return new ScoreTable([.. keys], [.. pooled]).WithProfiles(lags, study[0].Planned.Replicate);
    }
}
