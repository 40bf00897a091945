using Empalign.Analysis.Studies;
using Empalign.Core.Curves;
using Empalign.Engine;
using Empalign.Input.Checks;
using Empalign.Input.Curves;
using Empalign.Input.Flags;
using Empalign.Input.Formats;
using Empalign.Input.Repeats;

namespace Empalign.Input.Readers;

/// <summary>One reading of a study under one set of flags, from its files to its curves.</summary>
internal sealed class StudyPass
{
    private readonly StudySources _sources;
    private readonly ReadingRules _rules;
    private readonly Findings _findings = new();
    private readonly FlagUse _flagUse;
    private readonly FileReader _files;
    private readonly CurveSet _targets;
    private readonly CurveSet _perceivers;

    /// <summary>Reads the samples. Their problems wait for <see cref="Finish"/>.</summary>
    /// <exception cref="InputException">Some flags make no sense.</exception>
    public StudyPass(StudySources sources, InputOptions options)
    {
        (_sources, _rules) = (sources, new ReadingRules(options));
        _flagUse = new FlagUse(_rules, _findings);
        _files = new FileReader(sources, _rules, _flagUse, _findings);
        var (targetFiles, perceiverFiles) = (Find(sources.Targets, FileRole.Targets), Find(sources.Perceivers, FileRole.Perceivers));
        if (_findings.ProblemCount == 0)
        {
            FileSet.CheckRecordingFlag(_rules, _findings, targetFiles, perceiverFiles);
        }

        if (targetFiles is not null && perceiverFiles is not null)
        {
            (targetFiles, perceiverFiles) = (targetFiles.Without(perceiverFiles), perceiverFiles.Without(targetFiles));
        }

        _targets = ReadSet(FileRole.Targets, sources.Targets, targetFiles, null);
        _perceivers = ReadSet(FileRole.Perceivers, sources.Perceivers, perceiverFiles, _targets);
    }

    /// <summary>Whether --keep would have something to choose from.</summary>
    public bool HasRepeats => OccasionFinder.Repeats(_targets).Concat(OccasionFinder.Repeats(_perceivers)).Any(repeat => repeat.Split.IsCertain);

    /// <inheritdoc cref="Sessions.Find"/>
    public Remedy? FindSessions() => Sessions.Find(_targets, _perceivers);

    /// <exception cref="InputException">The input cannot be read, or could be read in more than one way.</exception>
    public StudyReading Finish()
    {
        var (targets, perceivers) = (_targets, _perceivers);
        if (_sources.Targets is null && _rules.TargetNames is not null)
        {
            _findings.Problem("--target-names", "a consensus has no targets to name.", Remedy.Drop(FlagName.TargetNames));
        }

        Sessions.RequireOfAll(perceivers, _findings);
        _flagUse.Report(targets.Curves.Concat(perceivers.Curves));
        _findings.ThrowIfAnyProblem();

        MakeOneCurveEach(targets, perceivers);
        PutOnOneClock(targets, perceivers);
        SampleChecks.Warn(targets, _rules, _findings);
        SampleChecks.Warn(perceivers, _rules, _findings);
        NameChecks.Warn(targets, perceivers, _findings);
        var held = _rules.HoldSeconds is { } step ? new Hold(step, _rules.HoldLimitSeconds, _findings).Apply(targets, perceivers) : [];
        Trim(targets, perceivers);

        var isInStudy = Assemble(targets, perceivers).ToLookup(stimulus => _sources.Perceivers is null || stimulus.Responses.Count > 0);
        var study = new Study([.. isInStudy[true]], Consensus: _sources.Targets is null);
        return new(study, _files.Files, _findings.Warnings)
        {
            Tables = _files.Tables,
            Unused = _findings.Unused,
            Uses = _files.Uses,
            Unrated = [.. isInStudy[false]],
            Held = held,
        };
    }

    private static IEnumerable<Stimulus> Assemble(CurveSet targets, CurveSet perceivers)
    {
        var targetByName = targets.Curves.ToDictionary(curve => curve.Stimulus);
        var rated = perceivers.Curves.ToLookup(curve => curve.Stimulus);
        foreach (var name in targetByName.Keys.Union(rated.Select(group => group.Key)).Order(NameOrder.Instance))
        {
            var curves = rated[name].OrderBy(curve => curve.Perceiver, NameOrder.Instance).ThenBy(curve => curve.Session ?? "", NameOrder.Instance);
            var responses = curves.Select(curve => new Response(new RatingKey(curve.Perceiver, name, curve.Session), curve.ToRatings()));
            yield return new Stimulus(name, targetByName.GetValueOrDefault(name)?.ToRatings() ?? Ratings.Empty, [.. responses]);
        }
    }

    private FileSet? Find(RatingSource? source, string role)
    {
        FileSet? files = null;
        if (source?.Path is { } path)
        {
            _findings.Attempt(path, () => files = FileSet.Find(path, role, _rules, _findings));
        }

        return files;
    }

    private CurveSet ReadSet(string role, RatingSource? source, FileSet? files, CurveSet? targets) =>
        source?.Curves is { } curves ? new MemoryReader(role, _rules, _findings).Read(curves) : _files.Read(role, files, targets);

    /// <summary>Leaves each curve sorted by time, with one rating in it.</summary>
    private void MakeOneCurveEach(CurveSet targets, CurveSet perceivers)
    {
        if (_rules.TargetNames is { } pattern)
        {
            TargetNames.Apply(targets, perceivers, pattern, _findings);
        }

        NameChecks.WarnOfParties(perceivers, hasTargets: _sources.Targets is not null, _findings);
        var repeatCount = 0;
        foreach (var set in (CurveSet[])[targets, perceivers])
        {
            repeatCount += RepeatedRatings.Settle(set, _rules, _findings);
            OrderChecks.SortAndWarn(set, _findings);
        }

        if (_rules.Keep is not null && repeatCount == 0)
        {
            _findings.Warn(Severity.Formality, "--keep", "it was not used, because no rating was found to be repeated.");
        }

        _findings.ThrowIfAnyProblem();
    }

    /// <summary>Leaves the times in seconds from the start of the stimulus, and each stimulus with one name.</summary>
    private void PutOnOneClock(CurveSet targets, CurveSet perceivers)
    {
        TimeUnits.ToSeconds(targets, perceivers, _rules, _findings);

        // Rows with a slip in the name must have joined their curve before it is moved.
        new StimulusMatcher(targets, perceivers, _findings).Match();
        if (_rules.CountsFromFirstRow)
        {
            TimeUnits.CountFromFirstRow(targets);
            TimeUnits.CountFromFirstRow(perceivers);
        }

        var spans = new SpanChecks(targets, perceivers, _rules, _findings);
        spans.RefuseInstants();
        _findings.ThrowIfAnyProblem();
        spans.WarnOfClocks();
    }

    /// <summary>Obeys --skip and --span, or says where they seem to be needed.</summary>
    private void Trim(CurveSet targets, CurveSet perceivers)
    {
        if (_rules.SkipSeconds is { } seconds)
        {
            Trimming.Skip(seconds, [.. targets.Curves, .. perceivers.Curves], _findings);
        }
        else
        {
            StartCheck.Warn(targets, perceivers, _findings);
        }

        if (_rules.Span == SpanEnd.Shared)
        {
            Trimming.EndWithPerceivers(targets, perceivers, _findings);
        }

        var spans = new SpanChecks(targets, perceivers, _rules, _findings);
        spans.WarnOfLengths();
        if (_rules.Span is null)
        {
            spans.WarnOfLongTargets();
        }
    }
}
