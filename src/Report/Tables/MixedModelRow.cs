using Empalign.Analysis.Studies;
using Empalign.Core.Alignment;
using Empalign.Core.Statistics;

namespace Empalign.Report.Tables;

/// <summary>A row of mixed_models.csv: one perceiver's model for one group of stimuli and one setting.</summary>
/// <param name="Perceiver">The perceiver's name.</param>
/// <param name="Group">The group's name.</param>
/// <param name="Setting">What the curves were aligned with.</param>
/// <param name="Stimuli">The stimuli that entered the fit, in the order of its effects.</param>
/// <param name="Fit">Null when there are none.</param>
/// <param name="MeanPhaseDistance">The mean over those stimuli.</param>
/// <param name="Note">Why cells are empty, or the fit is not the whole group's.</param>
internal sealed record MixedModelRow(
    string Perceiver, string Group, AlignmentSetting Setting, IReadOnlyList<string> Stimuli, MixedModelFit? Fit, double? MeanPhaseDistance, string? Note)
{
    public const string Header =
        "perceiver,group,method,nu,beta0,beta1,sigma_b0,sigma_b1,sigma,reml_criterion,vertical_distance,mean_phase_distance,n_stimuli,boundary,note";

    public const string BlupHeader = "perceiver,group,method,nu,stimulus,b0,b1,intercept,slope";

    /// <summary>The measures that a row has a value of.</summary>
    public static IReadOnlyList<Measure> Estimates { get; } =
        [Measure.Beta0, Measure.Beta1, Measure.SigmaB0, Measure.SigmaB1, Measure.Sigma, Measure.VerticalDistance, Measure.MeanPhaseDistance];

    public static MixedModelRow Of(PerceiverResults perceiver, StimulusGroup group, int settingIndex)
    {
        var stimuli = new List<string>(perceiver.Rated.Count);
        var sums = new RegressionSums[perceiver.Rated.Count];
        var phase = default(Moments);
        foreach (var rated in perceiver.Rated)
        {
            if (rated.Pair.Settings[settingIndex] is { Status: PairStatus.Ok, Outcome: { } outcome })
            {
                sums[stimuli.Count] = outcome.Sums;
                stimuli.Add(rated.Stimulus);
                phase.Add(outcome.Measures.PhaseDistance);
            }
        }

        var fit = stimuli.Count == 0 ? null : MixedModel.Fit(sums.AsSpan(0, stimuli.Count));
        var note = (stimuli.Count, fit?.Sigma) switch
        {
            (0, _) => "no usable stimulus in the group",
            (1, _) => "one stimulus: a least-squares line with no random effects",
            (_, 0) => "a perfect fit: the mean and spread of the stimuli's own lines",
            var (count, _) when count < group.Stimuli.Count => $"fitted to {count} of the group's {group.Stimuli.Count} stimuli",
            _ => null,
        };
        return new MixedModelRow(perceiver.Name, group.Name, group.Settings[settingIndex], stimuli, fit, phase.Mean, note);
    }

    public double? Value(Measure estimate) => estimate switch
    {
        Measure.Beta0 => Fit?.Beta0,
        Measure.Beta1 => Fit?.Beta1,
        Measure.SigmaB0 => Fit?.SigmaB0,
        Measure.SigmaB1 => Fit?.SigmaB1,
        Measure.Sigma => Fit?.Sigma,
        Measure.VerticalDistance => Fit?.VerticalDistance,
        Measure.MeanPhaseDistance => MeanPhaseDistance,
        _ => throw new ArgumentOutOfRangeException(nameof(estimate)),
    };

    public void AddTo(CsvTable models, CsvTable blups)
    {
        models.Text(Perceiver).Text(Group).Setting(Setting).Number(Fit?.Beta0).Number(Fit?.Beta1).Number(Fit?.SigmaB0).Number(Fit?.SigmaB1)
            .Number(Fit?.Sigma).Number(Fit?.RemlCriterion).Number(Fit?.VerticalDistance).Number(MeanPhaseDistance)
            .Number(Stimuli.Count).Number(Fit?.OnBoundary is { } boundary ? (boundary ? 1 : 0) : null).Text(Note).EndRow();
        for (var j = 0; j < Fit?.Effects?.Length; j++)
        {
            var (b0, b1) = Fit.Effects[j];
            blups.Text(Perceiver).Text(Group).Setting(Setting).Text(Stimuli[j]).Number(b0).Number(b1).Number(Fit.Beta0 + b0).Number(Fit.Beta1 + b1).EndRow();
        }
    }
}
