using Empalign.Core.Alignment;
using Empalign.Core.Curves;

namespace Empalign.Analysis.Simulation;

/// <summary>How workers generate one target's perceivers under one condition.</summary>
/// <param name="Seed">Names the run and the target but not the condition, so conditions differ in nothing else.</param>
/// <param name="Fidelity">The level of <see cref="LatentRatings.FromSrvf"/>, or null for <see cref="LatentRatings.FromDrift"/>.</param>
/// <param name="EtaSeconds">The largest true lag, or its mean when it varies.</param>
/// <param name="EtaVaries">Whether each perceiver's η is drawn from Gamma(<paramref name="EtaSeconds"/>, 1).</param>
/// <param name="Shape">The shape of the true warps.</param>
/// <param name="Rounded">Whether ratings are rounded and smoothed.</param>
internal sealed record Scenario(ulong Seed, double? Fidelity, double EtaSeconds, bool EtaVaries, WarpShape Shape, bool Rounded)
{
    /// <summary>The paper's time: 300 points, one "second" apart.</summary>
    public static Grid Grid { get; } = new(0, 299, 300);

    /// <summary>Set in design 4, where the seed is the only other part that matters.</summary>
    public HumanScenario? Humans { get; init; }

    /// <summary>A curve on <see cref="Grid"/>, as the samples that it would be.</summary>
    public static Ratings SamplesOf(double[] curve) => new([.. curve.Select((_, second) => (double)second)], curve);

    /// <summary>The rating of perceiver <paramref name="number"/>.</summary>
    public SimulatedRating Draw(int number, double[] target, Smoothing smoothing) => Humans is { } humans
        ? SimulatedHuman.Draw(humans, Seed, number, target, smoothing)
        : SimulatedPerceiver.Draw(this, number, target, smoothing);
}

/// <summary>A simulated perceiver's rating of one target, whose truth is known.</summary>
internal abstract class SimulatedRating
{
    /// <summary>What was recorded.</summary>
    public required Ratings Samples { get; init; }

    /// <summary>That as a curve on the target's grid.</summary>
    public required double[] Observed { get; init; }

    /// <summary>Whether R's spline swings far outside the samples.</summary>
    public bool Swings { get; init; }

    /// <summary>Sets an alignment of <see cref="Observed"/> beside the truth.</summary>
    public abstract Recovery Score(AlignmentOutcome outcome);

    protected Recovery Against(double[] latent, double trueR, double truePhaseDistance, double trueMeanLagSeconds, AlignmentOutcome outcome)
    {
        var aligned = new double[Observed.Length];
        outcome.Lag.Apply(Observed, aligned);
        var (measures, distance) = (outcome.Measures, MathNet.Numerics.Distance.Euclidean(aligned, latent));
        return new Recovery(distance, measures.R, trueR, measures.PhaseDistance, truePhaseDistance, measures.MeanLagSeconds, trueMeanLagSeconds);
    }
}

/// <summary>One alignment of a simulated perceiver, beside the truth.</summary>
/// <param name="Distance">d_a: the root of the summed squared differences between the aligned and the latent rating.</param>
/// <param name="R">The accuracy after alignment.</param>
/// <param name="TrueR">The correlation of the latent rating with the target.</param>
/// <param name="PhaseDistance">That of the estimated warp.</param>
/// <param name="TruePhaseDistance">That of the true warp.</param>
/// <param name="MeanLagSeconds">That of the estimated warp.</param>
/// <param name="TrueMeanLagSeconds">That of the warp which undoes the true one.</param>
internal readonly record struct Recovery(
    double Distance, double R, double TrueR, double PhaseDistance, double TruePhaseDistance, double MeanLagSeconds, double TrueMeanLagSeconds)
{
    /// <summary>Only design 4 has this.</summary>
    public CurveRecovery? Curve { get; init; }
}

/// <summary>How near an alignment's whole lag curve is to the true one.</summary>
/// <param name="ErrorSeconds">The root mean square of their difference.</param>
/// <param name="UnalignedR">The accuracy before alignment.</param>
/// <param name="BandCoverage">The share of the time at which the 95% band holds the true lag. Only `bayes` has this and the rest.</param>
/// <param name="BandWidthSeconds">The band's mean width.</param>
/// <param name="Evidence">That for following the target.</param>
internal sealed record CurveRecovery(double ErrorSeconds, double UnalignedR, double? BandCoverage, double? BandWidthSeconds, double? Evidence);
