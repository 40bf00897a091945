using Empalign.Analysis.Models;
using Empalign.Analysis.Results;
using Empalign.Analysis.Studies;
using Empalign.Analysis.Tables;
using Empalign.Core.Alignment;
using Empalign.Core.Statistics;

namespace Empalign.Analysis.Tests.Models;

/// <summary>A study's scores and traits, with no curves behind them.</summary>
internal sealed record ScoredStudy(List<(RatingKey Key, double Score)> Ratings, TableOptions Traits)
{
    public ScoreTable Table => new(
        Ratings.ConvertAll(rating => rating.Key), [new Outcome(Measure.FisherZ, AlignmentSetting.None, [.. Ratings.Select(rating => rating.Score)])]);

    /// <summary>Everyone, from p0, rates every stimulus, from s0, in every session.</summary>
    public static ScoredStudy Complete(int perceivers, int stimuli, params string[] sessions)
    {
        var random = new SeededRandom(7);
        var ratings =
            from s in Enumerable.Range(0, stimuli)
            from p in Enumerable.Range(0, perceivers)
            from session in sessions.DefaultIfEmpty()
            select (new RatingKey($"p{p}", $"s{s}", session), Math.Sin(3 * p) + Math.Cos(2 * s) + random.NextDouble());
        return new ScoredStudy([.. ratings], new TableOptions());
    }

    /// <summary>Adds a category, whose levels are those of p0, p1 and so on. A dash is a missing one.</summary>
    public ScoredStudy Perceivers(string column, string levels) =>
        this with { Traits = Traits with { PerceiverCategories = [.. Traits.PerceiverCategories ?? [], Category(column, "p", levels)] } };

    public ScoredStudy Stimuli(string column, string levels) =>
        this with { Traits = Traits with { StimulusCategories = [.. Traits.StimulusCategories ?? [], Category(column, "s", levels)] } };

    public ScoredStudy Quantity(string column, Func<int, double> ofPerceiver) => this with
    {
        Traits = Traits with { Covariates = [.. Traits.Covariates ?? [], new(column, Enumerable.Range(0, 100).ToDictionary(p => $"p{p}", ofPerceiver))] },
    };

    public ScoredStudy Where(Func<RatingKey, bool> isKept) => this with { Ratings = Ratings.FindAll(rating => isKept(rating.Key)) };

    public Formula Parse(string model) =>
        FormulaParser.Parse(model, new PredictorCatalog(Traits, Ratings.Select(rating => rating.Key.Session).OfType<string>().ToHashSet()));

    public ModelStatistics Fit(string model) => ModelStatistics.Of(Parse(model), Table, CancellationToken.None);

    public ReliabilityRow Reliability() => Assert.Single(Reliabilities.Of(Table, CancellationToken.None));

    private static TraitColumn Category(string column, string prefix, string levels) =>
        new(column, levels.Split(' ').Index().Where(level => level.Item != "-").ToDictionary(level => $"{prefix}{level.Index}", level => level.Item));
}
