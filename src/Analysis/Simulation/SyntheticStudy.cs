using Empalign.Analysis.Studies;
using Empalign.Core.Statistics;
using MathNet.Numerics.Distributions;

namespace Empalign.Analysis.Simulation;

/// <summary>
/// A synthetic study in the shape of the paper's first: short videos, rated on a 9-point scale every 2 s by <see cref="HumanRater"/>s.
/// Every second perceiver was trained, and is quicker and follows the target more closely. So does one with a higher trait score.
/// </summary>
/// <param name="Study">The ratings.</param>
/// <param name="Trait">The perceivers' scores.</param>
/// <param name="Training">Each perceiver's group: control or trained.</param>
/// <param name="Groups">Each stimulus's group.</param>
internal sealed record SyntheticStudy(Study Study, Covariate Trait, IReadOnlyDictionary<string, string> Training, IReadOnlyDictionary<string, string> Groups)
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
        var people = Enumerable.Range(1, perceiverCount)
            .Select(number => Person.Draw("p" + $"{number}".PadLeft(digits, '0'), isTrained: number % 2 == 0, Stream(-1, number)))
            .ToList();
        var stimuli = new List<Stimulus>();
        var groups = new Dictionary<string, string>();
        for (var index = 0; index < stimulusCount; index++)
        {
            var kind = Kinds[index % Kinds.Length];
            var name = index < Kinds.Length ? kind.Name : $"{kind.Name}_{(index / Kinds.Length) + 1}";
            var wander = RandomCurves.KernelSmooth([.. Normal.Samples(Stream(index, -1), 0, 1).Take(kind.Seconds + 1)], 18);
            var target = NinePointScale.Sample(Array.ConvertAll(RandomCurves.Standardize(wander), value => kind.Level + (kind.Sd * value)));
            var feeling = HumanRater.FeelingOf(target);
            var shift = HumanRater.DrawStimulusShift(Stream(index, -2));
            var responses = people.AsParallel().AsOrdered().Select((person, number) =>
                new Response(new RatingKey(person.Name, name), person.Rater.Rate(feeling, 0, shift, Stream(index, number)).Samples));
            stimuli.Add(new Stimulus(name, target, [.. responses]));
            groups[name] = kind.Group;
        }

        return new SyntheticStudy(
            new Study([.. stimuli.OrderBy(stimulus => stimulus.Name, NameOrder.Instance)], Consensus: false),
            new Covariate("positive_affect", people.ToDictionary(person => person.Name, person => person.Trait)),
            people.ToDictionary(person => person.Name, person => person.IsTrained ? "trained" : "control"),
            groups);
    }

    private sealed record Person(string Name, double Trait, bool IsTrained, HumanRater Rater)
    {
        private const double SecondsGainedByTraining = 1;
        private const double NoiseLeftByTraining = 0.7;

        public static Person Draw(string name, bool isTrained, Random random)
        {
            var trait = Math.Clamp(Normal.Sample(random, 0, 1), -2.5, 2.5);
            var usual = HumanRater.Draw(RaterKind.Steady, random);
            var rater = usual with
            {
                LagSeconds = usual.LagSeconds - (isTrained ? SecondsGainedByTraining : 0),
                NoiseShare = usual.NoiseShare * Math.Exp(-0.15 * trait) * (isTrained ? NoiseLeftByTraining : 1),
            };
            return new Person(name, Math.Round(32 + (6 * trait)), isTrained, rater);
        }
    }
}
