using Empalign.Analysis.Studies;
using Empalign.Core.Curves;

namespace Empalign.Input.Tests.RandomStudies;

internal enum Ending
{
    RightNumbers,
    Stop,
    OtherNumbersWithWarning,
    OtherNumbersInSilence,
    Crash,
}

/// <summary>What becomes of one random study in the hands of a user who takes the first hint each time.</summary>
/// <param name="Ending">Where that leads.</param>
/// <param name="Story">The seed, the layouts, the flags that were taken, and what was said last.</param>
internal sealed record RandomTrial(Ending Ending, string Story)
{
    private const int MostHints = 8;

    public static RandomTrial Run(int seed, TempFolder folder)
    {
        var random = new Random(seed);
        var study = RandomStudy.Make(random);
        var targetWriter = study.Targets.Count == 0 ? null : new RandomWriter(random, study.Targets, study.StepSeconds);
        var perceiverWriter = new RandomWriter(random, study.Responses, study.StepSeconds);
        var targets = targetWriter?.Write(folder, $"{seed}/targets") ?? StudyReader.Consensus;
        var perceivers = perceiverWriter.Write(folder, $"{seed}/perceivers");

        // No hint can know the rate, so the user gives it from the start.
        var options = new InputOptions { RateHz = perceiverWriter.UsesRate || targetWriter?.UsesRate == true ? 1 / study.StepSeconds : null };
        List<string> story =
        [
            $"seed {seed}: {Counts(study.Responses.Select(curve => new RatingKey(curve.Perceiver, curve.Stimulus, curve.Session)))}",
            $"targets: {targetWriter?.ToString() ?? StudyReader.Consensus}",
            $"perceivers: {perceiverWriter}",
            $"given: {(options.RateHz is { } rate ? $"--rate {rate}" : "no flag")}",
        ];
        var ending = Follow(study, flags => StudyReader.Read(targets, perceivers, flags), options, story);
        return new(ending, string.Join("\n    ", story).Replace(folder[$"{seed}/"], "", StringComparison.Ordinal));
    }

    private static Ending Follow(RandomStudy study, Func<InputOptions, StudyReading> read, InputOptions options, List<string> story)
    {
        for (var hints = 0; ; hints++)
        {
            StudyReading reading = null;
            IReadOnlyList<Finding> findings;
            try
            {
                reading = read(options);
                findings = reading.Findings;
            }
            catch (InputException refusal)
            {
                findings = [refusal.Findings[0]];
            }
            catch (Exception crash)
            {
                story.Add(crash.ToString());
                return Ending.Crash;
            }

            var hint = findings.SelectMany(finding => finding.Remedies).FirstOrDefault(remedy => !remedy.IsTemplate);
            if (hint is null || hints == MostHints)
            {
                story.AddRange(findings.Select(finding => $"said: {finding}"));
                return reading is null ? Ending.Stop : Judge(study, reading, story);
            }

            story.Add($"took: {(hint.Arguments.Length > 0 ? hint.Arguments : "a flag away")}");
            options = hint.ApplyTo(options);
        }
    }

    private static Ending Judge(RandomStudy study, StudyReading reading, List<string> story)
    {
        if (Difference(study, reading.Study) is not { } difference)
        {
            return Ending.RightNumbers;
        }

        var keys = reading.Study.Stimuli.SelectMany(stimulus => stimulus.Responses).Select(response => response.Key);
        story.Add($"read: {Counts(keys)}, and {difference}");

        // A formality tells the user that most likely nothing is wrong.
        var isWarned = reading.Findings.Any(finding => finding.Severity != Severity.Formality);
        return isWarned ? Ending.OtherNumbersWithWarning : Ending.OtherNumbersInSilence;
    }

    /// <summary>Null if the same curves were read, against the same targets, as the same people, stimuli and sessions.</summary>
    private static string Difference(RandomStudy written, Study read)
    {
        // A wide table has a place even for a rating that is absent.
        var responses = read.Stimuli.SelectMany(stimulus => stimulus.Responses).Where(response => response.Ratings.Count > 0).ToList();
        if (responses.Count != written.Responses.Count)
        {
            return $"{responses.Count} curves for {written.Responses.Count}";
        }

        List<(Curve Written, RatingKey Read)> pairs = [];
        foreach (var curve in written.Responses)
        {
            if (responses.Find(response => AreEqual(curve, response.Ratings)) is not { } found)
            {
                return $"no curve has the samples of {curve.Perceiver} on {curve.Stimulus}";
            }

            var target = written.Targets.FirstOrDefault(target => target.Stimulus == curve.Stimulus);
            if (target is not null && !AreEqual(target, read.Stimuli.Single(stimulus => stimulus.Responses.Contains(found)).Target))
            {
                return $"{found.Key} is not set against its target";
            }

            pairs.Add((curve, found.Key));
        }

        return NameDifference("perceivers", pairs.Select(pair => (pair.Written.Perceiver, pair.Read.Perceiver)))
            ?? NameDifference("stimuli", pairs.Select(pair => (pair.Written.Stimulus, pair.Read.Stimulus)))
            ?? NameDifference("sessions", pairs.Select(pair => (pair.Written.Session ?? "", pair.Read.Session ?? "")));

        bool AreEqual(Curve curve, Ratings ratings) =>
            ratings.Values.SequenceEqual(curve.Values)
            && ratings.TimesSeconds.Index().All(time => Math.Abs(time.Item - (time.Index * written.StepSeconds)) < 1e-9);
    }

    /// <summary>A name may keep or lose text that all of them share, as P01 for EA_P01.</summary>
    private static string NameDifference(string role, IEnumerable<(string Written, string Read)> names)
    {
        var pairs = names.Distinct().ToList();
        var written = WithoutAffixes([.. pairs.Select(pair => pair.Written)]);
        var read = WithoutAffixes([.. pairs.Select(pair => pair.Read)]);
        return written.SequenceEqual(read) ? null : $"the {role} differ: {string.Join(", ", pairs.Take(4).Select(pair => $"{pair.Written} as {pair.Read}"))}";
    }

    private static List<string> WithoutAffixes(List<string> names)
    {
        while (names.TrueForAll(name => name.Length > 0 && name[0] == names[0][0]))
        {
            names = names.ConvertAll(name => name[1..]);
        }

        while (names.TrueForAll(name => name.Length > 0 && name[^1] == names[0][^1]))
        {
            names = names.ConvertAll(name => name[..^1]);
        }

        return names;
    }

    private static string Counts(IEnumerable<RatingKey> keys)
    {
        return $"perceivers {Names(key => key.Perceiver)}, stimuli {Names(key => key.Stimulus)}, sessions {Names(key => key.Session)}";

        string Names(Func<RatingKey, string> name) => $"[{string.Join(", ", keys.Select(name).Distinct().Take(7))}]";
    }
}
