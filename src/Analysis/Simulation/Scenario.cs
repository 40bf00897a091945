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
