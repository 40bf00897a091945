using Empalign.Analysis.Studies;
using Empalign.Core.Curves;
using Empalign.Core.Statistics;
using MathNet.Numerics.Distributions;

namespace Empalign.Analysis.Simulation;

/// <summary>
/// A synthetic study in the shape of the paper's first: short videos, rated on a 9-point scale every 2 s by perceivers
/// who react late and unevenly. Perceivers with a higher trait score follow the target more closely.
/// </summary>
internal sealed record SyntheticStudy(Study Study, Covariate Trait, IReadOnlyDictionary<string, string> Groups)
{
    private static readonly (string Name, string Group, double Level, double Sd, int Seconds)[] Kinds =
    [
        ("high_negative", "negative", 3.6, 1.5, 108),
        ("high_positive", "positive", 6.4, 1.5, 126),
        ("low_negative", "negative", 4.2, 1.0, 120),
        ("low_positive", "positive", 5.8, 1.0, 114),
    ];

    public static SyntheticStudy Generate(int perceiverCount, int stimulusCount, long seed)
    {
        Random Stream(int stimulus, int perceiver) => new SeededRandom(SeededRandom.Derive(SeededRandom.Derive((ulong)seed, stimulus), perceiver));

        var digits = Math.Max(3, $"{perceiverCount}".Length);
        var people = Enumerable.Range(1, perceiverCount).Select(number => Person.Draw("p" + $"{number}".PadLeft(digits, '0'), Stream(-1, number))).ToList();
        var stimuli = new List<Stimulus>();
        var groups = new Dictionary<string, string>();
        for (var index = 0; index < stimulusCount; index++)
        {
            var kind = Kinds[index % Kinds.Length];
            var name = index < Kinds.Length ? kind.Name : $"{kind.Name}_{(index / Kinds.Length) + 1}";
            var feeling = Array.ConvertAll(Wander(kind.Seconds + 1, 18, Stream(index, -1)), value => kind.Level + (kind.Sd * value));
            var responses = people.Select((person, number) =>
                new Response(new RatingKey(person.Name, name), Rate(person, feeling, kind.Level, Stream(index, number))));
            stimuli.Add(new Stimulus(name, NinePointScale.Sample(feeling), [.. responses]));
            groups[name] = kind.Group;
        }

        return new SyntheticStudy(
            new Study([.. stimuli.OrderBy(stimulus => stimulus.Name, NameOrder.Instance)], Consensus: false),
            new Covariate("positive_affect", people.ToDictionary(person => person.Name, person => person.Trait)),
            groups);
    }

    private static Ratings Rate(Person person, double[] feeling, double level, Random random)
    {
        var unevenness = Wander(feeling.Length, 40, random);
        double[] psi = [.. unevenness.Select((uneven, t) => Math.Clamp(t - person.LagSeconds - (1.5 * uneven), 0, feeling.Length - 1))];
        var rating = TrueWarps.Compose(feeling, psi).Zip(
            Wander(feeling.Length, 16, random),
            (seen, error) => level + person.Bias + (person.Gain * (seen - level)) + (person.ErrorSd * error));
        return NinePointScale.Sample([.. rating]);
    }

    // Smoothed white noise, with mean 0 and standard deviation 1.
    private static double[] Wander(int count, double bandwidthCells, Random random) =>
        RandomCurves.Standardize(RandomCurves.KernelSmooth([.. Normal.Samples(random, 0, 1).Take(count)], bandwidthCells));

    private sealed record Person(string Name, double Trait, double LagSeconds, double Bias, double Gain, double ErrorSd)
    {
        public static Person Draw(string name, Random random)
        {
            var trait = Math.Clamp(Normal.Sample(random, 0, 1), -2.5, 2.5);
            return new Person(
                name,
                Math.Round(32 + (6 * trait)),
                LagSeconds: Gamma.Sample(random, 6, 1.5),
                Bias: Normal.Sample(random, 0, 0.4),
                Gain: LogNormal.Sample(random, -0.1, 0.2),
                ErrorSd: LogNormal.Sample(random, -0.5 - (0.15 * trait), 0.3));
        }
    }
}
