namespace Empalign.Input.Tests.RandomStudies;

internal enum Role
{
    Perceiver,
    Stimulus,
    Session,
}

/// <summary>One evenly sampled rating that starts at 0 s. A target has no perceiver and no session.</summary>
internal sealed record Curve(string Perceiver, string Stimulus, string Session, double[] Values)
{
    public string Name(Role role) => role switch
    {
        Role.Perceiver => Perceiver,
        Role.Stimulus => Stimulus,
        _ => Session,
    };
}

/// <summary>A synthetic study whose perceivers follow their targets, late and with noise. No two of its curves are equal.</summary>
/// <param name="Targets">None in a study that is scored against the consensus.</param>
/// <param name="Responses">The perceivers' ratings. Now and then one is absent.</param>
/// <param name="StepSeconds">From each sample to the next.</param>
internal sealed record RandomStudy(IReadOnlyList<Curve> Targets, IReadOnlyList<Curve> Responses, double StepSeconds)
{
    private static readonly string[][] PerceiverNames =
    [
        ["p01", "p02", "p03", "p04", "p05", "p06"],
        ["P8", "P9", "P10", "P11", "P12", "P13"],
        ["101", "102", "104", "107", "108", "110"],
        ["1", "2", "3", "4", "5", "6"],
        ["sub-01", "sub-02", "sub-03", "sub-04", "sub-05", "sub-06"],
        ["rater1", "rater2", "rater3", "rater4", "rater5", "rater6"],
        ["Anna", "Ben", "Chloé", "Dev", "Eli", "Fatima"],
        ["R_3kTq", "R_9xWb", "R_1mZe", "R_7hLp", "R_2vNc", "R_5dYa"],
    ];

    private static readonly string[][] StimulusNames =
    [
        ["clip1", "clip2", "clip3"],
        ["sad", "joy", "anger"],
        ["harbour", "storm", "dawn"],
        ["V1", "V2", "V3"],
        ["New job", "Breakup", "Funeral"],
        ["sad", "very_sad", "calm"],
        ["21", "22", "23"],
    ];

    private static readonly string[][] SessionNames =
    [
        ["pre", "post"],
        ["T1", "T2"],
        ["1", "2"],
        ["day1", "day2"],
        ["placebo", "oxytocin"],
    ];

    private static readonly Func<double, double>[] Scales =
    [
        level => Math.Clamp(Math.Round(5 + (2 * level)), 1, 9),
        level => Math.Round(50 + (20 * level)),
        level => Math.Round(50 + (20 * level), 1),
        level => Math.Round(level / 2.5, 3),
    ];

    public static RandomStudy Make(Random random)
    {
        var perceivers = random.Pick(PerceiverNames)[..random.Next(3, 7)];
        var stimuli = random.Pick(StimulusNames)[..random.Pick(1, 2, 2, 3, 3)];
        var sessions = random.Chance(0.35) ? random.Pick(SessionNames) : [null];
        var scale = random.Pick(Scales);
        int? sharedLength = random.Chance(0.25) ? random.Next(30, 60) : null;
        List<Curve> targets = [];
        List<Curve> responses = [];
        foreach (var stimulus in stimuli)
        {
            var feeling = Feeling(random);
            var length = sharedLength ?? random.Next(30, 60);
            targets.Add(new(null, stimulus, null, [.. Enumerable.Range(0, length).Select(sample => scale(feeling(sample)))]));
            responses.AddRange(
                from perceiver in perceivers
                from session in sessions
                select new Curve(perceiver, stimulus, session, [.. Following(feeling, length, random).Select(scale)]));
        }

        if (responses.Count > 6 && random.Chance(0.2))
        {
            responses.RemoveAt(random.Next(responses.Count));
        }

        var areDistinct = responses.DistinctBy(curve => string.Join(' ', curve.Values)).Count() == responses.Count;
        return areDistinct ? new(random.Chance(0.25) ? [] : targets, responses, random.Pick(0.25, 0.5, 1, 1, 2)) : Make(random);
    }

    /// <summary>What the target felt at each sample: a slow wave and a quicker one.</summary>
    private static Func<double, double> Feeling(Random random)
    {
        var (slow, slowPhase) = (random.Between(0.12, 0.25), random.Between(0, Math.Tau));
        var (quick, quickPhase) = (random.Between(0.3, 0.5), random.Between(0, Math.Tau));
        return sample => Math.Sin((slow * sample) + slowPhase) + (0.6 * Math.Sin((quick * sample) + quickPhase));
    }

    private static IEnumerable<double> Following(Func<double, double> feeling, int length, Random random)
    {
        var lagSamples = random.Between(0, 2);
        var gain = random.Between(0.7, 1.1);
        var noise = 0.0;
        for (var sample = 0; sample < length; sample++)
        {
            noise = (0.7 * noise) + random.Between(-0.25, 0.25);
            yield return (gain * feeling(sample - lagSamples)) + noise;
        }
    }
}

internal static class RandomDraws
{
    public static T Pick<T>(this Random random, params T[] choices) => choices[random.Next(choices.Length)];

    public static bool Chance(this Random random, double probability) => random.NextDouble() < probability;

    public static double Between(this Random random, double low, double high) => low + ((high - low) * random.NextDouble());

    public static List<T> Shuffled<T>(this Random random, IEnumerable<T> items) => [.. items.OrderBy(_ => random.Next())];
}
