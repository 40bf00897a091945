using System.Text.Json.Serialization;

namespace Empalign.Analysis.Simulation;

/// <summary>Which simulation study to run, and how to depart from it.</summary>
/// <param name="Design">1, 2 or 3 for the paper's, or <see cref="HumanDesign"/>.</param>
/// <param name="PerceiverCount">Perceivers for each target in each condition.</param>
/// <param name="Shape">The shape of the true warps.</param>
/// <param name="Rounded">Whether ratings are rounded to a 9-point scale every 2 s and then smoothed, as real ones are.</param>
internal sealed record SimulationOptions(int Design, int PerceiverCount, WarpShape Shape = WarpShape.Harmonic, bool Rounded = false)
{
    /// <summary>Raters who hold still and then jump, as people do.</summary>
    public const int HumanDesign = 4;

    /// <summary>In design 4, what its steady raters differ in. The other kinds of rater are then left out.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public PlantedEffect? Effect { get; init; }

    /// <summary>With an effect, how many studies look for it, each with new people.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? StudyCount { get; init; }

    [JsonIgnore]
    public bool HasHumanRaters => Design == HumanDesign;

    public static IReadOnlyList<double> DefaultNuSeconds(int design) => design == 1 ? [6, 8, 10] : [8];
}

/// <summary>How a simulated perceiver's timing departs from the target's.</summary>
internal enum WarpShape
{
    /// <summary>The paper's: one sine and one cosine.</summary>
    Harmonic,

    /// <summary>A lag that wanders like a Brownian bridge.</summary>
    Rough,

    /// <summary>Always late by the same time, away from the ends.</summary>
    Delay,

    /// <summary>Always on time.</summary>
    None,
}
