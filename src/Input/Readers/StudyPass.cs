using Empalign.Analysis.Studies;
using Empalign.Core.Curves;
using Empalign.Engine;
using Empalign.Input.Audit;
using Empalign.Input.Curves;
using Empalign.Input.Flags;
using Empalign.Input.Formats;
using Empalign.Input.Repeats;

namespace Empalign.Input.Readers;

/// <summary>One reading of a study under one set of flags: from its files to its curves, and through the audit.</summary>
internal sealed class StudyPass
{
    private const long MostFilledInTrial = 1_000_000;

    private readonly StudySources _sources;
    private readonly ReadingRules _rules;
    private readonly FlagUse _flagUse;
    private readonly bool _takesPartners;

    /// <summary>The problems that a trial goes on past.</summary>
    private long _toleratedCount;

    private StudyPass(StudySources sources, InputOptions options)
    {
        (_sources, _rules) = (sources, new ReadingRules(options));
        _flagUse = new FlagUse(_rules, Findings);

        // A remedy that names the partners also makes them the targets. A file that is called "partner" is a file.
        var isKeyword = sources.Targets?.Path == Partners.Keyword && (_rules.NamePartners || !Path.Exists(Partners.Keyword));
        _takesPartners = isKeyword || (sources.IsTrial && _rules.NamePartners);
        var targets = _takesPartners ? null : sources.Targets;
        var (targetFiles, perceiverFiles) = (Find(targets, FileRole.Targets), Find(sources.Perceivers, FileRole.Perceivers));
        if (Findings.ProblemCount == 0)
        {
            FileSet.CheckRecordingFlag(_rules, Findings, targetFiles, perceiverFiles);
        }

        if (targetFiles is not null && perceiverFiles is not null)
        {
            (targetFiles, perceiverFiles) = (targetFiles.Without(perceiverFiles), perceiverFiles.Without(targetFiles));
        }

        var hasFoundAll = Findings.ProblemCount == 0;
        Targets = ReadSet(FileRole.Targets, targets, targetFiles, null);
        Perceivers = ReadSet(FileRole.Perceivers, sources.Perceivers, perceiverFiles, Targets);
        _toleratedCount = sources.IsTrial && hasFoundAll && Sides.TrueForAll(side => side.IsMostlyRead) ? Findings.ProblemCount : 0;
    }

    public Findings Findings { get; } = new();

    public List<SideReader> Sides { get; } = [];

    public CurveSet Targets { get; private set; }

    public CurveSet Perceivers { get; }

    /// <summary>The problems that did not stop a trial.</summary>
    public IReadOnlyList<Finding> Tolerated { get; private set; } = [];

    /// <summary>Whether the rows of most curves were in the order of their times.</summary>
    public bool WasInOrder { get; private set; }

    /// <summary>Reads the samples. Their problems wait for <see cref="Finish"/>.</summary>
    /// <exception cref="InputException">Some flags make no sense.</exception>
    public static StudyPass Of(StudySources sources, InputOptions options)
    {
        // Only the samples show whether a column such as "condition" is the session. If it is, they are read again as if a flag had said so.
        var pass = new StudyPass(sources, options);
        if (Sessions.Find(pass.Targets, pass.Perceivers) is not { } sessions)
        {
            return pass;
        }

        // --keep chooses among those sessions only where it has nothing else to choose from.
        var bySession = new StudyPass(sources, sessions.ApplyTo(options));
        return options.Keep is null || bySession.Sets.SelectMany(OccasionFinder.Repeats).Any(repeat => repeat.Split.IsCertain) ? bySession : pass;
    }

    private CurveSet[] Sets => [Targets, Perceivers];

    /// <summary>Null if there are problems.</summary>
    /// <param name="knowsTimes">False if a trial has made up the rate.</param>
    public StudyReading? Finish(bool knowsTimes = true)
    {
        Tolerated = _toleratedCount > 0 ? Findings.Problems : [];
        StudyReading? reading = null;
        Findings.Attempt("", () => reading = Audit(knowsTimes && !Sides.Exists(side => side.HasCutTable)));
        return reading;
    }

    private bool HasProblems => Findings.ProblemCount > _toleratedCount;

    private StudyReading? Audit(bool checksSpans)
    {
        CheckFlags();
        if (HasProblems)
        {
            return null;
        }

        var groups = new GroupAudit(Perceivers);
        MakeOneCurveEach();
        if (HasProblems)
        {
            return null;
        }

        PutOnOneClock();
        var spans = checksSpans ? new SpanAudit(Targets, Perceivers, _rules, Findings) : null;
        spans?.RefuseInstants();
        if (HasProblems)
        {
            return null;
        }

        spans?.CheckClocks();
        foreach (var set in Sets)
        {
            new TimeAudit(set, _rules, Findings).CheckSamples();
            LedgerAudit.Check(set, _rules.Columns.Select(choice => choice.Column), Findings);
        }

        NameAudit.Check(Perceivers, _rules.Names, Findings);
        NameAudit.CheckPairing(Targets, Perceivers, hasAllTargets: !_sources.CutRoles.Contains(FileRole.Targets), Findings);
        groups.Check(hasTargets: Targets.Curves.Count > 0, Findings);
        new RoleAudit(Perceivers, hasTargets: Targets.Curves.Count > 0).Check(Findings);
        CloseLedger();
        var held = FillAndTrim();
        (checksSpans ? new SpanAudit(Targets, Perceivers, _rules, Findings) : null)?.CheckLengths();
        return Assemble() with { Held = held };
    }

    private FileSet? Find(RatingSource? source, string role)
    {
        FileSet? files = null;
        if (source?.Path is { } path)
        {
            Findings.Attempt(path, () => files = FileSet.Find(path, role, _rules, Findings));
        }

        return files;
    }

    private CurveSet ReadSet(string role, RatingSource? source, FileSet? files, CurveSet? targets)
    {
        if (files is null)
        {
            return source?.Curves is { } curves ? new MemoryReader(role, _rules, Findings).Read(curves) : new CurveSet(role, "");
        }

        Sides.Add(new SideReader(_sources, files, role, targets, _rules, _flagUse, Findings));
        return Sides[^1].Set;
    }

    private void CheckFlags()
    {
        if (_sources.Targets is null && _rules.TargetNames is not null)
        {
            Findings.Problem("--target-names", "a consensus has no targets to name.", Remedy.Drop(FlagName.TargetNames));
        }

        if (_takesPartners != _rules.NamePartners)
        {
            Findings.Problem(Partners.Mismatch(Perceivers, isRoleGiven: _rules.NamePartners));
        }

        Sessions.RequireOfAll(Perceivers, Findings);
        _flagUse.Report(Sets.SelectMany(set => set.Curves));
    }

    /// <summary>Leaves each curve sorted by time, with one rating in it.</summary>
    private void MakeOneCurveEach()
    {
        if (_rules.TargetNames is { } pattern)
        {
            TargetNames.Apply(Targets, Perceivers, pattern, Findings);
        }

        var repeatCount = Sets.Sum(set => RepeatedRatings.Settle(set, _rules, Findings));
        WasInOrder = Array.TrueForAll(Sets, set => 2 * set.Curves.Count(curve => curve.FirstStepBackRow != 0) <= set.Curves.Count);
        foreach (var set in Sets.TakeWhile(_ => !HasProblems))
        {
            new TimeAudit(set, _rules, Findings).CheckOrder();
            set.Curves.ForEach(curve => curve.SortByTime());
            RatingAudit.Check(set, Findings);
        }

        if (_rules.Keep is not null && repeatCount == 0)
        {
            Findings.Warn(Severity.Formality, "--keep", "it was not used, because no rating was found to be repeated.");
        }
    }

    /// <summary>Leaves the times in seconds from the start of the stimulus, and each stimulus with one name.</summary>
    private void PutOnOneClock()
    {
        TimeUnits.ToSeconds(Targets, Perceivers, _rules, Findings);

        // Rows with a slip in the name must have joined their curve before it is moved.
        new StimulusMatcher(Targets, Perceivers, Findings).Match();
        if (_rules.CountsFromFirstRow)
        {
            Array.ForEach(Sets, TimeUnits.CountFromFirstRow);
        }

        Targets = _takesPartners ? Partners.TargetsOf(Perceivers, Findings) : Targets;
    }

    /// <summary>Obeys --hold, --skip and --span. Returns the roles that were filled in.</summary>
    private List<string> FillAndTrim()
    {
        var mostFilled = _sources.IsTrial ? MostFilledInTrial : long.MaxValue;
        var hold = _rules.HoldSeconds is { } step ? new Hold(step, _rules.HoldLimitSeconds, mostFilled, Findings) : null;
        var held = hold?.Apply(Targets, Perceivers) ?? [];
        if (_rules.SkipSeconds is { } seconds)
        {
            Trimming.Skip(seconds, [.. Targets.Curves, .. Perceivers.Curves], Findings);
        }
        else
        {
            StartCheck.Warn(Targets, Perceivers, Findings);
        }

        if (_rules.Span == SpanEnd.Shared)
        {
            Trimming.EndWithPerceivers(Targets, Perceivers, Findings);
        }

        return held;
    }

    private StudyReading Assemble()
    {
        var targetByName = Targets.Curves.ToDictionary(curve => curve.Stimulus);
        var rated = Perceivers.Curves.ToLookup(curve => curve.Stimulus);
        var stimuli = targetByName.Keys.Union(rated.Select(group => group.Key)).Order(NameOrder.Instance).Select(name =>
        {
            var curves = rated[name].OrderBy(curve => curve.Perceiver, NameOrder.Instance).ThenBy(curve => curve.Session ?? "", NameOrder.Instance);
            var responses = curves.Select(curve => new Response(new RatingKey(curve.Perceiver, name, curve.Session), curve.ToRatings()));
            return new Stimulus(name, targetByName.GetValueOrDefault(name)?.ToRatings() ?? Ratings.Empty, [.. responses]);
        }).ToList();
        var study = new Study(stimuli.FindAll(IsInStudy), Consensus: _sources.Targets is null && !_takesPartners);
        return new(study, [.. Sides.SelectMany(side => side.Files)], Findings.Warnings)
        {
            Tables = [.. Sides.SelectMany(side => side.Tables)],
            Uses = [.. Sides.SelectMany(side => side.Uses)],
            Unused = Findings.Unused,
            Unrated = stimuli.FindAll(stimulus => !IsInStudy(stimulus)),
        };

        bool IsInStudy(Stimulus stimulus) => _sources.Perceivers is null || stimulus.Responses.Count > 0;
    }

    /// <summary>What one side passed over, the other may have read.</summary>
    private void CloseLedger()
    {
        var read = Sides.SelectMany(side => side.Tables).Select(table => Path.GetFullPath(table.Path)).ToHashSet();
        Findings.Unused.RemoveAll(unused => read.Contains(Path.GetFullPath(unused.Place)));
        var seen = Sides.SelectMany(side => side.ReadSheets).ToHashSet();
        foreach (var sheet in Sides.SelectMany(side => side.OtherSheets).Where(sheet => seen.Add(sheet.Place)))
        {
            Findings.Unused.Add(Unused.OtherSheet(sheet.Role, sheet.Place));
            if (sheet.IsAlike)
            {
                var finding = new Finding(sheet.Place, $"it looks like the sheet of the {sheet.Role}, and was not read.", []);
                Findings.Warn(finding with { Severity = Severity.Omission, Bearing = Bearing.Doubt });
            }
        }
    }
}
