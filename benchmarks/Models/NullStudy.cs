using Empalign.Analysis.Models;
using Empalign.Analysis.Results;
using Empalign.Analysis.Simulation;
using Empalign.Analysis.Studies;
using Empalign.Analysis.Tables;
using Empalign.Core.Alignment;
using Empalign.Core.Statistics;
using Empalign.Core.Timing;
using MathNet.Numerics.Distributions;

namespace Empalign.Benchmarks.Models;

/// <summary>
/// Synthetic people who rate new clips twice, aligned once. Nothing in their ratings depends on a diagnosis, a session or a valence,
/// so every way of dealing those labels out is a study with no effect.
/// </summary>
internal sealed class NullStudy
{
    public const int Perceivers = 24;
    public const int Stimuli = 8;

    private const double NuSeconds = 8;
    private static readonly string[] Sessions = ["post", "pre"];

    private readonly SeededRandom _random;
    private readonly List<(int Perceiver, string Stimulus, int Visit)> _ratings = [];
    private readonly List<Outcome> _outcomes;
    private readonly HumanRater[] _raters;

    public NullStudy(int seed)
    {
        _random = new SeededRandom(SeededRandom.Derive(0, seed));
        _raters = [.. Enumerable.Range(0, Perceivers).Select(_ => HumanRater.Draw(RaterKind.Steady, _random))];
        var visits = Array.ConvertAll(_raters, rater => new[] { OnAnotherDay(rater), OnAnotherDay(rater) });
        List<(string Rater, string Stimulus, double[] Target, double[] Rating)> pairs = [];
        foreach (var (name, target, _) in SyntheticStudy.Generate(0, Stimuli, seed).Study.Stimuli)
        {
            var (feeling, shift) = (HumanRater.FeelingOf(target), HumanRater.DrawStimulusShift(_random));
            for (var i = 0; i < 2 * Perceivers; i++)
            {
                var rating = visits[i / 2][i % 2].Rate(feeling, 0, shift, _random).Samples.Values;
                if (rating.Distinct().Count() > 1)
                {
                    _ratings.Add((i / 2, name, i % 2));
                    pairs.Add(($"{i}", name, target.Values, rating));
                }
            }
        }

        const double Step = NinePointScale.StepSeconds;
        var rated = pairs.ConvertAll(pair => (pair.Rater, pair.Stimulus, new RatedPair(pair.Target, pair.Rating, Step)));
        var lags = new LagEstimator().EstimateStudy(rated, NuSeconds);
        var (aligner, penalized, bayes) = (new Aligner(), AlignmentSetting.Penalized(NuSeconds), AlignmentSetting.Bayes(NuSeconds));
        _outcomes =
        [
            new(Measure.FisherZ, penalized, [.. pairs.Select(pair => aligner.Align(pair.Target, pair.Rating, Step, penalized).Measures.FisherZ)]),
            new(Measure.FisherZ, bayes, [.. lags.Pairs.Select(pair => pair.Measures.FisherZ)]),
            new(Measure.OwnLag, bayes, [.. lags.Pairs.Select(pair => pair.OwnLagSeconds)]),
            new(Measure.MeanLag, bayes, [.. lags.Pairs.Select(pair => pair.Measures.MeanLagSeconds)]),
        ];
    }

    /// <summary>The tests of a new deal of the labels.</summary>
    public IEnumerable<ModelTestRow> Deal()
    {
        var traits = new TableOptions
        {
            PerceiverCategories = [Halves("diagnosis", Enumerable.Range(0, Perceivers).Select(p => $"{p}").OrderBy(_ => _random.NextDouble()))],
            StimulusCategories = [Halves("valence", _ratings.Select(rating => rating.Stimulus).Distinct().OrderBy(_ => _random.NextDouble()))],
        };
        return Test("diagnosis + session + valence", traits, _outcomes);
    }

    /// <summary>The tests of the lag between the noisier half of the people and the rest. They differ in accuracy, and not in lag.</summary>
    public IEnumerable<ModelTestRow> CompareByNoise()
    {
        var noise = Halves("noise", Enumerable.Range(0, Perceivers).OrderBy(p => _raters[p].NoiseShare).Select(p => $"{p}"));
        return Test("noise", new TableOptions { PerceiverCategories = [noise] }, _outcomes.FindAll(outcome => outcome.Measure != Measure.FisherZ));
    }

    private static TraitColumn Halves(string column, IEnumerable<string> names)
    {
        var all = names.ToList();
        return new TraitColumn(column, all.Index().ToDictionary(name => name.Item, name => name.Index < all.Count / 2 ? "a" : "b"));
    }

    private HumanRater OnAnotherDay(HumanRater rater) =>
        rater with { LagSeconds = Normal.Sample(_random, rater.LagSeconds, 0.4), NoiseShare = rater.NoiseShare * LogNormal.Sample(_random, 0, 0.15) };

    private IEnumerable<ModelTestRow> Test(string model, TableOptions traits, List<Outcome> outcomes)
    {
        var first = Array.ConvertAll(_raters, _ => _random.Next(2));
        var keys = _ratings.ConvertAll(rating => new RatingKey($"{rating.Perceiver}", rating.Stimulus, Sessions[rating.Visit ^ first[rating.Perceiver]]));
        var formula = FormulaParser.Parse(model, new PredictorCatalog(traits, Sessions));
        return ModelStatistics.Fit(formula, new ScoreTable(keys, outcomes), CancellationToken.None).SelectMany(fit => fit.Tests());
    }
}
