using Empalign.Core.Alignment;
using Empalign.Core.Timing;

namespace Empalign.Analysis.Planning;

/// <summary>The workers' two stages of `bayes`. Each of those stages has one setting. Use one of these per thread.</summary>
internal sealed class BayesJobs
{
    private readonly PairModel _model = new();
    private readonly LagMeasures _measures = new();

    public static LagLattice LatticeOf(StimulusWork work) => LagLattice.Within(work.Settings[0].NuSeconds.GetValueOrDefault());

    public PairProfile Profile(StimulusWork work, PreparedPair pair)
    {
        var (target, perceiver) = work.TracesOf(pair.Ratings);
        _model.Load(target, perceiver, LatticeOf(work));
        return PairProfile.Of(_model);
    }

    /// <summary>A surrogate gets the pair's own prior. That owes nothing to the pair's ratings, so the two are treated alike.</summary>
    public AlignmentOutcome Align(StimulusWork work, PreparedPair pair, Surrogate? surrogate)
    {
        var stepSeconds = work.Target.Grid.GetValueOrDefault().StepSeconds;
        var (target, perceiver) = work.TracesOf(pair.Ratings);
        var observed = pair.Curves.Observed;
        if (surrogate is { } drawn)
        {
            perceiver = perceiver.Rotated(drawn.OffsetCells * stepSeconds, drawn.Sign);
            observed = drawn.Of(observed);
        }

        _model.Load(target, perceiver, LatticeOf(work));
        _model.Infer(PairPrior.Unpack(pair.Input.Span));
        var outcome = _measures.Outcome(_model, pair.Curves.Target, observed, stepSeconds);
        return surrogate is null ? outcome with { Timing = new PairTiming(_model.OwnLagSeconds, _model.Evidence()) } : outcome;
    }
}
