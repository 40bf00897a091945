using Empalign.Analysis.Tables;
using Empalign.Core.Statistics;

namespace Empalign.Analysis.Summaries;

/// <summary>One perceiver's mixed model for one group of stimuli and one setting: a row of mixed_models.csv, and its rows of mixed_blups.csv.</summary>
/// <param name="Row">The estimates.</param>
/// <param name="Stimuli">The stimuli that entered the fit.</param>
/// <param name="Effects">Their random effects; null with fewer than two.</param>
internal sealed record PerceiverModel(MixedModelRow Row, IReadOnlyList<string> Stimuli, RandomEffect[]? Effects)
{
    /// <summary>Fits a group's models a block of perceivers at a time. A block is in order of perceiver and then of setting.</summary>
    public static IEnumerable<PerceiverModel[]> FitBlocks(StimulusGroup group, CancellationToken cancellation)
    {
        var settings = group.Settings.Count;
        var parallel = new ParallelOptions { CancellationToken = cancellation, MaxDegreeOfParallelism = Environment.ProcessorCount };
        foreach (var block in PerceiverResults.ReadBlocks(group.Stimuli, cancellation))
        {
            // Each fit stands alone and has its own place, so the threads cannot show in the result.
            var models = new PerceiverModel[block.Count * settings];
            Parallel.For(0, models.Length, parallel, i => models[i] = Fit(block[i / settings], group, i % settings));
            yield return models;
        }
    }

    public IEnumerable<MixedBlupRow> Blups()
    {
        if (Effects is null || Row is not { Beta0: { } beta0, Beta1: { } beta1 })
        {
            yield break;
        }

        for (var j = 0; j < Effects.Length; j++)
        {
            var (b0, b1) = Effects[j];
            yield return new MixedBlupRow
            {
                Perceiver = Row.Perceiver,
                Group = Row.Group,
                Method = Row.Method,
                NuSeconds = Row.NuSeconds,
                Stimulus = Stimuli[j],
                B0 = b0,
                B1 = b1,
                Intercept = beta0 + b0,
                Slope = beta1 + b1,
            };
        }
    }

    private static PerceiverModel Fit(PerceiverResults perceiver, StimulusGroup group, int settingIndex)
    {
        var stimuli = new List<string>(perceiver.Pairs.Count);
        var sums = new RegressionSums[perceiver.Pairs.Count];
        var phase = default(Moments);
        foreach (var sessions in PerceiverSessions.Of(perceiver.Pairs))
        {
            var pooled = sessions.Outcomes(settingIndex).Aggregate(default(RegressionSums), (soFar, outcome) => Pooled(soFar, outcome.Sums));
            if (pooled.Count > 0)
            {
                sums[stimuli.Count] = pooled;
                stimuli.Add(sessions.Key.Stimulus);
                phase.Add(sessions.Mean(settingIndex, (_, result) => result.Outcome?.Measures.PhaseDistance));
            }
        }

        var fit = stimuli.Count == 0 ? null : MixedModel.Fit(sums.AsSpan(0, stimuli.Count));
        var row = new MixedModelRow
        {
            Perceiver = perceiver.Name,
            Group = group.Name,
            Method = group.Settings[settingIndex].Method,
            NuSeconds = group.Settings[settingIndex].NuSeconds,
            Beta0 = fit?.Beta0,
            Beta1 = fit?.Beta1,
            SigmaB0 = fit?.SigmaB0,
            SigmaB1 = fit?.SigmaB1,
            Sigma = fit?.Sigma,
            RemlCriterion = fit?.RemlCriterion,
            VerticalDistance = fit?.VerticalDistance,
            MeanPhaseDistance = phase.Mean,
            StimulusCount = stimuli.Count,
            OnBoundary = fit?.OnBoundary,
            Note = NoteOn(fit, stimuli.Count, group.Stimuli.Count),
        };
        return new PerceiverModel(row, stimuli, fit?.Effects);
    }

    /// <summary>The sums of two sessions' points together. A stimulus stays one level of the model, however often it was rated.</summary>
    private static RegressionSums Pooled(RegressionSums a, RegressionSums b)
    {
        if (a.Count == 0)
        {
            return b;
        }

        var count = a.Count + b.Count;
        var share = (double)b.Count / count;
        var (dx, dy) = (b.MeanX - a.MeanX, b.MeanY - a.MeanY);
        var weight = a.Count * share;
        return new RegressionSums(
            count,
            a.MeanX + (share * dx),
            a.MeanY + (share * dy),
            a.Sxx + b.Sxx + (weight * dx * dx),
            a.Sxy + b.Sxy + (weight * dx * dy),
            a.Syy + b.Syy + (weight * dy * dy));
    }

    /// <summary>The note on a fit to <paramref name="fitted"/> of a group's stimuli.</summary>
    public static string? NoteOn(MixedModelFit? fit, int fitted, int inGroup)
    {
        var scope = fit switch
        {
            null => "no usable stimulus in the group",
            _ when fitted == 1 => "one stimulus: a least-squares line with no random effects",
            { Sigma: 0 } => "a perfect fit: the mean and spread of the stimuli's own lines",
            _ when fitted < inGroup => $"fitted to {fitted} of the group's {inGroup} stimuli",
            _ => null,
        };
        if (fit is not { StoppedAtLimit: true })
        {
            return scope;
        }

        const string Unsettled = "the search for the variances stopped at its limit: the estimates may not be the best";
        return scope is null ? Unsettled : $"{scope}; {Unsettled}";
    }
}
