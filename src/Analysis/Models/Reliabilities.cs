using Empalign.Analysis.Studies;
using Empalign.Analysis.Tables;
using Empalign.Core.Statistics;
using Empalign.Core.Statistics.Crossed;

namespace Empalign.Analysis.Models;

/// <summary>The rows of reliability.csv, for the outcomes that have the same analysed ratings. A pair's sessions are averaged into one score.</summary>
internal sealed class Reliabilities
{
    private const double Wanted = 0.8;

    private readonly int[] _analysed;
    private readonly Grouping? _repeatedPairs;
    private readonly Grouping _perceivers;
    private readonly Grouping _stimuli;
    private readonly Lazy<CrossedDesign?> _design;

    private Reliabilities(ScoreTable scores, int[] analysed)
    {
        _analysed = analysed;
        (_perceivers, _stimuli) = (scores.Group(analysed, key => key.Perceiver), scores.Group(analysed, key => key.Stimulus));
        var hasSessions = analysed.Length > 0 && scores.Keys[analysed[0]].Session is not null;
        if (hasSessions && _perceivers.Cross(_stimuli) is var pairs && pairs.Count < analysed.Length)
        {
            var members = pairs.Members();
            Grouping OfPairs(Grouping ofRatings) => Grouping.By(pairs.Count, pair => ofRatings.GroupOf[members[pair][0]]);
            (_repeatedPairs, _perceivers, _stimuli) = (pairs, OfPairs(_perceivers), OfPairs(_stimuli));
        }

        _design = new Lazy<CrossedDesign?>(() => Consistency.Design(_perceivers, _stimuli));
    }

    private int PairCount => _perceivers.GroupOf.Length;

    private bool IsComplete => PairCount == (long)_perceivers.Count * _stimuli.Count;

    public static ReliabilityRow[] Of(ScoreTable scores, CancellationToken cancellation) =>
        scores.Map(analysed => new Reliabilities(scores, analysed), (reliabilities, outcome) => reliabilities.Row(outcome, cancellation), cancellation);

    private ReliabilityRow Row(Outcome outcome, CancellationToken cancellation)
    {
        var row = new ReliabilityRow
        {
            Measure = outcome.Measure,
            Method = outcome.Setting.Method,
            NuSeconds = outcome.Setting.NuSeconds,
            PerceiverCount = _perceivers.Count,
            StimulusCount = _stimuli.Count,
        };
        if (Obstacle() is { } obstacle)
        {
            return row with { Note = obstacle };
        }

        var scores = outcome.At(_analysed);
        if (_repeatedPairs is not null)
        {
            scores = [.. _repeatedPairs.Sums(scores).Zip(_repeatedPairs.Sizes(), (sum, size) => sum / size)];
        }

        var complete = IsComplete ? Consistency.OfComplete(_perceivers, _stimuli, scores) : null;
        if (complete is not null && !Moments.IsRealSpread(Math.Sqrt(complete.ResidualVariance), scores.Max(Math.Abs)))
        {
            return row with { Note = "the scores have no residual variance: the stimuli or the perceivers may be copies" };
        }

        if (complete is { PerceiverVariance: >= 0, StimulusVariance: >= 0 })
        {
            return Filled(row, complete);
        }

        if (_design.Value is not { } design)
        {
            return row with { Note = "there are too many perceivers and stimuli to estimate the variances from incomplete data" };
        }

        return Consistency.ByReml(design, scores, cancellation) is { } estimated
            ? Filled(row, estimated)
            : row with { Note = "the search for the variances did not converge: the stimuli or the perceivers may be copies" };
    }

    private string? Obstacle()
    {
        if (_perceivers.Count < 2)
        {
            return EmptyCellNote.TooFewPerceivers(_perceivers.Count);
        }

        if (_stimuli.Count < 2)
        {
            return "reliability needs two stimuli or more, and there is one";
        }

        return PairCount < _perceivers.Count + _stimuli.Count ? "too few perceivers rated the same two stimuli" : null;
    }

    private ReliabilityRow Filled(ReliabilityRow row, Consistency variances)
    {
        // The error of a mean goes as 1 / stimuli, so its average over perceivers is the error at their harmonic mean.
        var stimuliEach = IsComplete ? _stimuli.Count : 1 / _perceivers.Sizes().Average(size => 1.0 / size);
        var (low, high) = variances.Interval(stimuliEach, _perceivers, _stimuli);
        string?[] notes =
        [
            variances.PerceiverVariance == 0 ? "the perceivers differ no more than chance would make them" : null,
            variances.StimulusVariance == 0 ? "the stimuli's variance is estimated as 0" : null,
            IsComplete ? null : $"not everyone has every stimulus: this is for {Phrase.Number(Math.Round(stimuliEach, 2))} stimuli, the harmonic mean",
            _repeatedPairs is null ? null : "a perceiver's sessions of a stimulus are averaged",
        ];
        return row with
        {
            PerceiverVariance = variances.PerceiverVariance,
            StimulusVariance = variances.StimulusVariance,
            ResidualVariance = variances.ResidualVariance,
            IccSingle = variances.Single,
            Reliability = variances.Reliability(stimuliEach),
            CiLow = low,
            CiHigh = high,
            StimuliFor0p8 = variances.PerceiverVariance > 0 ? Math.Ceiling(variances.StimuliFor(Wanted)) : null,
            Note = string.Join("; ", notes.OfType<string>()) is { Length: > 0 } note ? note : null,
        };
    }
}
