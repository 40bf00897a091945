using Empalign.Analysis.Studies;
using Empalign.Input.Audit;
using Empalign.Input.Cells;
using Empalign.Input.Curves;
using Empalign.Input.Flags;

namespace Empalign.Input.Readers;

/// <summary>
/// What came of reading a study under some flags, as far as it takes to judge them. Besides the audit, it weighs things that a user may well
/// ask for, and that we would not suggest.
/// </summary>
internal sealed class Trial
{
    /// <summary>If --keep drops more than this leaves, the ratings are probably other people's, and no repeats.</summary>
    private const double LeastKeptShare = 2.0 / 3;

    private const int FewestShreds = 20;
    private const int SamplesPerWork = 50_000;
    private const int SamplesPerTable = 500;

    private readonly Dictionary<string, long> _countByTopic = [];

    /// <summary>Takes the study or a sample of it. The times are not known if the rate is made up.</summary>
    public Trial(StudySources sources, InputOptions options, bool knowsTimes)
    {
        var pass = StudyPass.Of(sources, options);
        var study = pass.Finish(knowsTimes)?.Study;
        var (problems, warnings) = (pass.Findings.Problems, pass.Findings.Warnings);
        var sampleCount = pass.Sides.Sum(side => side.Set.SampleCount + (SamplesPerTable * side.Tables.Count));
        Work = 1 + (int)(sampleCount / SamplesPerWork);
        foreach (var finding in problems.Concat(warnings))
        {
            _countByTopic[finding.Topic] = finding.MorePlaces + 1;
        }

        if (study is null)
        {
            Obstacles = [.. problems.ExceptBy(pass.Tolerated.Select(problem => problem.Topic), problem => problem.Topic)];
            return;
        }

        var (targets, perceivers) = (pass.Targets.Curves, pass.Perceivers.Curves);
        List<RawCurve> curves = [.. targets, .. perceivers];
        Doubts = [.. warnings.Where(warning => warning.Bearing != Bearing.None)];
        var absurdities = Absurdities(targets, perceivers, study.Consensus && sources.CutRoles.Count == 0).Select(cause => new Finding("", cause, []));
        Obstacles = [.. absurdities, .. Doubts.Where(doubt => doubt.Bearing == Bearing.Disproof)];
        DropsMuch = options.Keep is not null && SampleCount(perceivers) < LeastKeptShare * pass.Perceivers.SampleCount;
        var weighty = Doubts.Count + pass.Tolerated.Count + (DropsMuch ? 1 : 0);
        var slight = Oddities(targets, perceivers).Append(new RoleAudit(pass.Perceivers, hasTargets: targets.Count > 0).LeansToSwap).Count(holds => holds);
        (IsPlain, Oddness) = (weighty + slight == 0, (2 * weighty) + slight + (pass.WasInOrder ? 0 : 1));

        var scorable = curves.GroupBy(curve => curve.Stimulus).Where(stimulus => perceivers.Count == 0 || CanBeScored([.. stimulus], study.Consensus));
        (ReadCount, UsedCount) = (SampleCount(curves.Where(Moves)), SampleCount(scorable.SelectMany(stimulus => stimulus).Where(Moves)));
        Outcome = sources.CutRoles.Count == 0 ? Counts(study) : null;

        var hashes = curves.ConvertAll(curve => (curve.Label, Hash: HashOf(curve)));
        var groups = CurveLabel.UsualRoles.SelectMany(role => hashes.GroupBy(curve => curve.Label[role], (name, same) =>
            (Name: name, Hash: HashCode.Combine(role, same.Sum(curve => curve.Hash))))).ToList();
        (ShapeHash, NameHash) = (groups.Sum(group => (long)group.Hash), groups.Sum(group => (long)group.GetHashCode()));
    }

    /// <summary>What it cost, where a small study costs 1. It is not the time taken, so that the hints are the same on every machine.</summary>
    public int Work { get; }

    /// <summary>The problems that stopped it, or else what shows the reading to be wrong.</summary>
    public IReadOnlyList<Finding> Obstacles { get; }

    /// <summary>Whether it came as far as a study.</summary>
    public bool IsRead => ShapeHash is not null;

    /// <summary>The warnings that make another reading likelier.</summary>
    public IReadOnlyList<Finding> Doubts { get; } = [];

    /// <summary>Two for each of those and for each problem that was passed, and one for each thing that is only unusual.</summary>
    public int Oddness { get; }

    /// <summary>Whether nothing is odd about it but perhaps the order of the rows.</summary>
    public bool IsPlain { get; }

    /// <summary>Under --keep.</summary>
    public bool DropsMuch { get; }

    /// <summary>The samples of the ratings that move.</summary>
    public long ReadCount { get; }

    /// <summary>Those of them that have something to be scored against.</summary>
    public long UsedCount { get; }

    /// <summary>Its counts in words. Null for a sample, whose counts are not the study's.</summary>
    public string? Outcome { get; }

    /// <summary>The same for readings that sort the same samples alike, whatever they call the people, stimuli and sessions.</summary>
    public long? ShapeHash { get; }

    /// <summary>The same for readings that also call them alike.</summary>
    public long NameHash { get; }

    /// <summary>At how many places it has the same fault.</summary>
    public long CountOf(Finding finding) => _countByTopic.GetValueOrDefault(finding.Topic);

    private static IEnumerable<string> Absurdities(List<RawCurve> targets, List<RawCurve> perceivers, bool isWholeConsensus)
    {
        var peopleCount = Count(perceivers, ColumnRole.Perceiver);
        if (isWholeConsensus && peopleCount > 1 && Count(perceivers, ColumnRole.Stimulus, ColumnRole.Perceiver) == Count(perceivers, ColumnRole.Stimulus))
        {
            yield return "no two people rated the same stimulus.";
        }

        if (new[] { targets, perceivers }.Any(curves => curves.Count > 0 && !curves.Exists(Moves)))
        {
            yield return "no rating ever changes.";
        }

        if (perceivers.Count >= FewestShreds && 2 * perceivers.Count(curve => curve.Count < RawCurve.FewestSamples) > perceivers.Count)
        {
            yield return "most ratings have hardly any samples.";
        }

        var judged = perceivers.FindAll(curve => curve.Count >= RawCurve.FewestJudged && Moves(curve));
        var areCopies = Count(judged, ColumnRole.Perceiver) > 2 && 2 * judged.DistinctBy(HashOf).Count() <= judged.Count;
        if (areCopies && judged.TrueForAll(curve => Steps.RepeatCount(curve.Values) > 0.9 * curve.Count))
        {
            yield return "everyone's ratings are the same few steps, as those of a code are.";
        }

        var sessionCount = Count(perceivers, ColumnRole.Session);
        if (peopleCount > 1 && Count(perceivers, ColumnRole.Session, ColumnRole.Perceiver) == sessionCount)
        {
            yield return "no two people share a session.";
        }
    }

    private static bool[] Oddities(List<RawCurve> targets, List<RawCurve> perceivers)
    {
        var people = Count(perceivers, ColumnRole.Perceiver);
        var stimuli = Count(perceivers, ColumnRole.Stimulus);
        var sessions = Count(perceivers, ColumnRole.Session);
        var areNoise = new[] { targets, perceivers }.Any(curves => 2 * curves.Count(RatingAudit.IsNoise) > curves.Count);
        var nobodyHasTwoSessions = perceivers.Exists(curve => curve.Session is not null)
            && Count(perceivers, ColumnRole.Perceiver, ColumnRole.Session) == people;
        return
        [
            areNoise,
            people == 1,
            sessions > Math.Max(1, people),
            nobodyHasTwoSessions,
            RepeatsStimulus(ColumnRole.Session),
            RepeatsStimulus(ColumnRole.Perceiver),
        ];

        bool RepeatsStimulus(ColumnRole role) => stimuli > 1 && Count(perceivers, role) == stimuli && Count(perceivers, role, ColumnRole.Stimulus) == stimuli;
    }

    /// <summary>Of the different names, or pairs of names.</summary>
    private static int Count(List<RawCurve> curves, ColumnRole role, ColumnRole? other = null) =>
        curves.DistinctBy(curve => (curve.Label[role], curve.Label[other ?? role])).Count();

    private static long SampleCount(IEnumerable<RawCurve> curves) => curves.Sum(curve => (long)curve.Count);

    /// <summary>A column of ages or group codes never changes within a curve.</summary>
    private static bool Moves(RawCurve curve) => curve.Count == 1 || Steps.Varies(curve.Values);

    private static bool CanBeScored(List<RawCurve> stimulus, bool isConsensus) =>
        isConsensus ? Count(stimulus, ColumnRole.Perceiver) > 1 : stimulus[0].IsTarget && stimulus.Count > 1;

    private static long HashOf(RawCurve curve)
    {
        long sum = 0;
        for (var i = 0; i < curve.Count; i++)
        {
            sum += HashCode.Combine(curve.Times[i], curve.Values[i]);
        }

        return sum;
    }

    private static string Counts(Study study)
    {
        var responses = study.Stimuli.SelectMany(stimulus => stimulus.Responses).ToList();
        var samples = study.Stimuli.Sum(stimulus => (long)stimulus.Target.Count) + responses.Sum(response => (long)response.Ratings.Count);
        string?[] counts =
        [
            responses.Count == 0 ? null : Phrase.Count(responses.DistinctBy(response => response.Key.Perceiver).Count(), "perceiver"),
            Phrase.Count(study.Stimuli.Count, "stimulus", "stimuli"),
            study.HasSessions ? Phrase.Count(responses.DistinctBy(response => response.Key.Session).Count(), "session") : null,
            $"{Phrase.Count(samples, "sample")} in all",
        ];
        return Phrase.List(counts.OfType<string>());
    }
}

/// <summary>Reads one study, or one sample of it, under other flags, each set of them once.</summary>
internal sealed class Trials(StudySources sources, InputOptions options)
{
    private readonly Dictionary<string, Trial?> _byFlags = [];

    /// <summary>Under the flags that were given.</summary>
    public Trial Start => field ??= new Trial(sources, options, knowsTimes: true);

    /// <summary>The sum of <see cref="Trial.Work"/> so far.</summary>
    public int Work { get; private set; }

    /// <summary>A rate that the user must fill in changes only the times, so any will do. Nothing else can be made up.</summary>
    public static bool CanTry(Remedy remedy) => remedy.Flags.All(flag => !flag.IsTemplate || flag.Name == FlagName.Rate);

    /// <summary>Null if the flags contradict each other, or if they are new and <paramref name="mostWork"/> has been done.</summary>
    public Trial? Of(Remedy remedy, int mostWork = int.MaxValue)
    {
        var key = string.Join('\n', remedy.Flags.OrderBy(flag => flag.Name, StringComparer.Ordinal));
        if (!_byFlags.TryGetValue(key, out var trial) && Work < mostWork)
        {
            _byFlags[key] = trial = remedy.Flags.Count == 0 ? Start : Read(remedy);
            Work += trial?.Work ?? 1;
        }

        return trial;
    }

    private Trial? Read(Remedy remedy)
    {
        try
        {
            var filledIn = new Remedy([.. remedy.Flags.Select(flag => flag.IsTemplate ? new FlagChange(flag.Name, "1") : flag)]);
            return new Trial(sources, filledIn.ApplyTo(options), knowsTimes: !remedy.IsTemplate);
        }
        catch (InputException)
        {
            return null;
        }
    }
}
