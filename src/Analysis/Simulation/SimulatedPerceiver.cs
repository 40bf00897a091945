using Empalign.Core.Alignment;
using Empalign.Core.Curves;
using Empalign.Core.Statistics;
using MathNet.Numerics.Distributions;

namespace Empalign.Analysis.Simulation;

/// <summary>A perceiver of the paper's designs: a latent rating, warped.</summary>
internal sealed class SimulatedPerceiver : SimulatedRating
{
    private readonly double _truePhaseDistance;
    private readonly double _trueMeanLagSeconds;

    private SimulatedPerceiver(double[] target, double[] latent, double[] psi)
    {
        (Latent, Psi) = (latent, psi);
        TrueR = RegressionSums.Of(target, latent).Correlation;

        // Alignment estimates the inverse of ψ, which is as far from the identity and has the opposite mean lag.
        _truePhaseDistance = Math.Acos(Math.Min(1, Enumerable.Range(1, psi.Length - 1).Average(t => Math.Sqrt(psi[t] - psi[t - 1]))));
        _trueMeanLagSeconds = psi.Select((value, t) => t - value).Average();
    }

    public double[] Latent { get; }

    public double[] Psi { get; }

    public double TrueR { get; }

    public static SimulatedPerceiver Draw(Scenario scenario, int number, double[] target, Smoothing smoothing)
    {
        Random Stream(int purpose) => new SeededRandom(SeededRandom.Derive(SeededRandom.Derive(scenario.Seed, number), purpose));

        var latent = scenario.Fidelity is { } fidelity
            ? LatentRatings.FromSrvf(target, fidelity, Stream(0))
            : LatentRatings.FromDrift(target, Stream(0));

        // Otherwise the ends of the scale would cut the rating off, and that loss would hide the effect of rounding.
        latent = scenario.Rounded ? NinePointScale.Fit(latent) : latent;
        var eta = scenario.EtaVaries && scenario.EtaSeconds > 0
            ? Math.Min(TrueWarps.LargestEtaSeconds, Gamma.Sample(Stream(1), scenario.EtaSeconds, 1))
            : scenario.EtaSeconds;
        var psi = TrueWarps.Draw(scenario.Shape, eta, target.Length, Stream(2));
        var observed = TrueWarps.Compose(latent, psi);
        if (!scenario.Rounded)
        {
            return new SimulatedPerceiver(target, latent, psi) { Samples = Scenario.SamplesOf(observed), Observed = observed };
        }

        var samples = NinePointScale.Sample(observed);
        var smoothed = Resampling.Fit(samples, Scenario.Grid, smoothing);
        return new SimulatedPerceiver(target, latent, psi) { Samples = samples, Observed = smoothed.Values, Swings = smoothed.Swings };
    }

    public override Recovery Score(AlignmentOutcome outcome) => Against(Latent, TrueR, _truePhaseDistance, _trueMeanLagSeconds, outcome);
}
