namespace Empalign.Core.Statistics.Crossed;

/// <summary>The variances of score = mean + perceiver + stimulus + residual, and the reliability that they give a perceiver's mean score.</summary>
internal sealed record Consistency(double PerceiverVariance, double StimulusVariance, double ResidualVariance)
{
    /// <summary>The reliability of one stimulus's score.</summary>
    public double Single => Reliability(1);

    /// <summary>The variances that the analysis of variance gives for a complete table. If none is negative, they are also REML's.</summary>
    public static Consistency OfComplete(Grouping perceivers, Grouping stimuli, double[] scores)
    {
        var mean = scores.Average();
        var residuals = Array.ConvertAll(scores, score => score - mean);
        double Remove(Grouping groups, int size)
        {
            var means = Array.ConvertAll(groups.Sums(residuals), sum => sum / size);
            Dense.GatherAdd(-1, means, groups.GroupOf, residuals);
            return Dense.Dot(means, means) / (groups.Count - 1);
        }

        var ofPerceivers = Remove(perceivers, stimuli.Count);
        var ofStimuli = Remove(stimuli, perceivers.Count);
        var residual = Dense.Dot(residuals, residuals) / (perceivers.Count - 1) / (stimuli.Count - 1);
        return new Consistency(ofPerceivers - (residual / stimuli.Count), ofStimuli - (residual / perceivers.Count), residual);
    }

    /// <summary>The design for <see cref="ByReml"/>, or null if it is too large.</summary>
    public static CrossedDesign? Design(Grouping perceivers, Grouping stimuli)
    {
        var intercept = new FixedBasis([[.. perceivers.GroupOf.Select(_ => 1.0)]]);
        return CrossedDesign.Of(intercept, perceivers, stimuli, [new(Nesting.Perceiver, perceivers), new(Nesting.Stimulus, stimuli)]);
    }

    /// <summary>Null if the search does not converge.</summary>
    public static Consistency? ByReml(CrossedDesign design, double[] scores, CancellationToken cancellation) =>
        RatioSearch.Minimise(new CrossedCriterion(design, scores), cancellation) is { Ratios: var ratios, ResidualVariance: var residual }
            ? new Consistency(ratios[0] * residual, ratios[1] * residual, residual)
            : null;

    /// <summary>That of the mean over this many stimuli.</summary>
    public double Reliability(double stimulusCount) => PerceiverVariance / (PerceiverVariance + (ResidualVariance / stimulusCount));

    /// <summary>The inverse of <see cref="Reliability"/>.</summary>
    public double StimuliFor(double reliability) => reliability / (1 - reliability) * ResidualVariance / PerceiverVariance;

    /// <summary>Feldt's 95% interval, from the F ratio of perceivers to residual that these variances imply. It is exact for a complete table.</summary>
    public (double Low, double High) Interval(double stimulusCount, Grouping perceivers, Grouping stimuli)
    {
        var scoreCount = perceivers.GroupOf.Length;
        var (perceiverDf, residualDf) = (perceivers.Count - 1, scoreCount - perceivers.Count - stimuli.Count + 1);
        var scoresEach = (double)(scoreCount - stimuli.Count) / perceiverDf;
        double Bound(double upperTail)
        {
            var meanSquare = (ResidualVariance + (scoresEach * PerceiverVariance)) / FDistribution.Critical(upperTail, perceiverDf, residualDf);
            return (this with { PerceiverVariance = Math.Max(0, (meanSquare - ResidualVariance) / scoresEach) }).Reliability(stimulusCount);
        }

        return (Bound(0.025), Bound(0.975));
    }
}
