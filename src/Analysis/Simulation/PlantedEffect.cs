using System.Text.Json.Serialization;
using MathNet.Numerics.Distributions;

namespace Empalign.Analysis.Simulation;

/// <summary>What the lag of design 4's raters can be made to depend on.</summary>
internal enum EffectKind : byte
{
    /// <summary>Every second person is in the second group.</summary>
    Group,

    /// <summary>Everyone rates twice, and differs the second time.</summary>
    Session,

    /// <summary>Everyone rates twice, and only the second group differs the second time.</summary>
    Interaction,

    /// <summary>People have a trait from −1 to 1.</summary>
    Slope,
}

/// <summary>A known difference among steady raters, for the study's model to find. A rater is a person in one session.</summary>
/// <param name="Kind">What differs.</param>
/// <param name="Seconds">The true coefficient.</param>
/// <param name="Noise">The factor on everyone's noise.</param>
/// <param name="NoiseRatio">A further factor for those who differ, or for each unit of the trait.</param>
internal sealed record PlantedEffect(EffectKind Kind, double Seconds, double Noise, double NoiseRatio)
{
    private const double SessionSdSeconds = 0.4;
    private const int TraitValues = 5;

    [JsonIgnore]
    public int SessionCount => Kind is EffectKind.Session or EffectKind.Interaction ? 2 : 1;

    /// <summary>The model whose last coefficient is the effect.</summary>
    [JsonIgnore]
    public string Formula => Kind switch
    {
        EffectKind.Group => "group",
        EffectKind.Session => "session",
        EffectKind.Interaction => "group * session",
        _ => "trait",
    };

    public static int GroupOf(int person) => person % 2;

    public static double TraitOf(int person) => (2.0 * (person % TraitValues) / (TraitValues - 1)) - 1;

    public (int Person, int Session) Locate(int rater) => Math.DivRem(rater, SessionCount);

    /// <param name="person">The person as they usually are.</param>
    /// <param name="rater">The number of that person in this session.</param>
    /// <param name="random">That rater's own.</param>
    public HumanRater AppliedTo(HumanRater person, int rater, Random random)
    {
        var (number, session) = Locate(rater);
        var predictor = Kind switch
        {
            EffectKind.Group => GroupOf(number),
            EffectKind.Session => session,
            EffectKind.Interaction => GroupOf(number) * session,
            _ => TraitOf(number),
        };
        var ofTheDay = SessionCount > 1 ? Normal.Sample(random, 0, SessionSdSeconds) : 0;
        return person with
        {
            LagSeconds = person.LagSeconds + (Seconds * predictor) + ofTheDay,
            NoiseShare = person.NoiseShare * Noise * Math.Pow(NoiseRatio, predictor),
        };
    }
}
