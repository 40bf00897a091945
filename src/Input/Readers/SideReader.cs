using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Curves;
using Empalign.Input.Flags;
using Empalign.Input.Formats;
using Empalign.Input.Headers;
using Empalign.Input.Proposals;
using Empalign.Input.Readings;
using Empalign.Input.Series;

namespace Empalign.Input.Readers;

/// <summary>A sheet that one side passed over, and whether it starts as one that was read does.</summary>
internal sealed record OtherSheet(string Role, string Place, bool IsAlike);

/// <summary>Takes each file of the targets or of the perceivers through its format, a proposal and the reader, and keeps a record of it.</summary>
internal sealed class SideReader
{
    private const int MostKindsOfTable = 8;
    private const string Note = "it was left out as a note";

    private readonly StudySources _sources;
    private readonly ReadingRules _rules;
    private readonly FlagUse _flagUse;
    private readonly Findings _findings;
    private readonly KnownNames _names;
    private readonly TrialLog _trials = new();
    private readonly HashSet<InputFile> _sidecars = [];

    /// <summary>The tables of an experiment that hold no series, by name. What they are depends on the others.</summary>
    private readonly OrderedDictionary<string, string> _pathsWithoutSeries = [];
    /// <summary>For each table, its stimulus and <see cref="Reading.PathStimulus"/>.</summary>
    private readonly HashSet<StimulusNames> _stimulusNames = [];

    private bool _hasSeries;
    private int _refusedCount;

    /// <summary>Reads them all.</summary>
    public SideReader(StudySources sources, FileSet files, string role, CurveSet? targets, ReadingRules rules, FlagUse flagUse, Findings findings)
    {
        (_sources, _rules, _flagUse, _findings) = (sources, rules, flagUse, findings);
        var known = targets?.Curves ?? [];
        _names = new KnownNames(files, rules, [.. known.SelectMany(NamesOf)], known.SelectMany(curve => curve.Aliases ?? []));
        Set = new CurveSet(role, files.Source) { InNames = InNames, Files = files };
        var problemsBefore = findings.ProblemCount;
        ReadEach(sources.PathsOf(files, role), ReadFile);

        // Beside files with series, these are of people who left before the rating began, and their button presses must not pass for ratings.
        ReadEach(_pathsWithoutSeries.Values.Distinct(), path =>
        {
            var tables = sources.Tables(path, role, rules).Where(table => _pathsWithoutSeries.ContainsKey(table.Name)).ToList();
            tables.ForEach(_hasSeries || flagUse.HasUnreadFile ? ReadEmpty : ReadTable);
        });
        NameAfterPaths();
        _trials.Warn(files.Source, findings);
        if (findings.ProblemCount == problemsBefore && Set.Curves.Count == 0)
        {
            findings.Problem(files.Source, "it holds no ratings.");
        }

        // As one total, so that files of one layout keep one description.
        for (var i = 0; _trials.PassedOverCount is > 0 and var count && i < Tables.Count; i++)
        {
            Tables[i] = Tables[i] with { Sources = [.. Tables[i].Sources, $"passed over: {Phrase.Count(count, "row")} of other trials, among all the {role}"] };
        }

        var badCellCount = findings.ProblemCount - problemsBefore - _refusedCount;
        IsMostlyRead = Set.SampleCount > 10 * badCellCount && Tables.Count >= 2 * _refusedCount;
    }

    public FileSet FileSet => Set.Files!;

    public CurveSet Set { get; }

    /// <summary>Whether its problems are those of a few cells or files, and so say nothing against the reading.</summary>
    public bool IsMostlyRead { get; }

    /// <summary>Whether a table is a sample that lacks its last rows.</summary>
    public bool HasCutTable { get; private set; }

    /// <summary>That of the first table, even if it could not be read.</summary>
    public Header? FirstHeader { get; private set; }

    public List<InputFile> Files { get; } = [];

    public List<TableSummary> Tables { get; } = [];

    public List<FileUse> Uses { get; } = [];

    public HashSet<OtherSheet> OtherSheets { get; } = [];

    public HashSet<string> ReadSheets { get; } = [];

    private IEnumerable<Remedy> InNames(ColumnRole role) => Set.Readings.Take(1).SelectMany(reading => new Alternatives(reading, _names).InNames(role));

    private List<string> NamesOf(RawCurve target) =>
        _rules.TargetNames is { } pattern && TargetNames.Candidates(target, pattern) is { Count: > 0 } candidates ? candidates : [target.Stimulus];

    /// <summary>A header over the only column of ratings names the stimulus only where the paths would sort the ratings otherwise.</summary>
    private void NameAfterPaths()
    {
        var areUsable = _stimulusNames.All(names => names.ByPath is not null && (!_names.HasTargets || _names.IsTarget(names.ByPath)));
        var (headers, paths) = (_stimulusNames.ToLookup(names => names.Own), _stimulusNames.ToLookup(names => names.ByPath));
        if (areUsable && headers.Count == _stimulusNames.Count && paths.Count == _stimulusNames.Count)
        {
            Set.Curves.ForEach(curve => curve.Stimulus = headers[curve.Stimulus].FirstOrDefault()?.ByPath ?? curve.Stimulus);
        }
    }

    private void ReadEach(IEnumerable<string> paths, Action<string> read)
    {
        foreach (var path in paths.TakeWhile(_ => !Set.IsFull))
        {
            _refusedCount += _findings.Attempt(path, () => read(path)) ? 0 : 1;
        }
    }

    private void ReadFile(string path)
    {
        if (_names.InCollection && NoteFile.IsNamedAsOne(path))
        {
            LeaveOut("file", path, Severity.Formality, Note);
            return;
        }

        var hadUnreadFile = _flagUse.HasUnreadFile;
        _flagUse.HasUnreadFile = true;
        var (refusals, count) = (new List<(Table Table, Finding Finding)>(), 0);
        foreach (var table in _sources.Tables(path, Set.Role, _rules))
        {
            var series = SeriesPlan.Apply(table, _rules);
            _flagUse.HasUnreadFile = hadUnreadFile;
            try
            {
                Read(table, series, isFirstOfFile: count++ == 0);
            }
            catch (UnreadableException refusal) when (table.IsOneOfSeveral)
            {
                refusals.Add((table, refusal.Finding));
            }
        }

        // Among the sheets of ratings there may be one of ages or of instructions.
        foreach (var (table, finding) in refusals)
        {
            if (2 * refusals.Count < count && finding.OpenRole is not null)
            {
                LeaveOut("sheet", table.Name, Severity.Omission, $"it was left out, because it has no {finding.OpenRole} as the other sheets do");
                continue;
            }

            _findings.Problem(finding);
            _refusedCount++;
        }
    }

    private void Read(Table table, SeriesPlan? series, bool isFirstOfFile)
    {
        var isFromExperiment = series is null && _names.InCollection && TrialScan.IsFromExperiment(table);
        var couldBeNote = _names.InCollection && !table.StartsWithHeader && !isFromExperiment;
        if (couldBeNote && NoteFile.LooksLikeOne(table) && !_names.NamesRatedFile(table.Path))
        {
            LeaveOut("file", table.Name, Severity.Formality, Note);
            return;
        }

        if (isFirstOfFile && !_sources.IsTrial)
        {
            Files.Add(table.Record());
            Files.AddRange(table.SidecarRecords().Where(_sidecars.Add));
        }

        _flagUse.Note(table);
        if (table.Sheet is { } own)
        {
            ReadSheets.Add(Workbook.Place(table.Path, own));
            OtherSheets.UnionWith(table.OtherSheets.Select(sheet => new OtherSheet(Set.Role, Workbook.Place(table.Path, sheet.Name), sheet.IsAlike)));
        }

        if (isFromExperiment)
        {
            _pathsWithoutSeries[table.Name] = table.Path;
            return;
        }

        series?.Log = _trials;
        ReadTable(table);
        _hasSeries |= series is not null;
    }

    private void ReadTable(Table table)
    {
        if (new HeaderFinder(table, _rules, _findings).Find() is not { Body.Count: > 0 } header)
        {
            ReadEmpty(table);
            return;
        }

        if (table is { IsJson: true, Series: null } && header.Body.Count == 1)
        {
            var found = $"it is JSON with a single object, which holds no series. Its keys are {Phrase.Names(header.Labels)}.";
            throw new UnreadableException(table.Path, $"{found} {JsonRecords.Shapes}");
        }

        FirstHeader ??= header;
        HasCutTable |= table.IsCut;
        _flagUse.Note(header);
        var reading = _trials.Reading = new Proposer(header, _names, _findings).Likeliest();
        _flagUse.Note(reading, _names.InCollection);
        if (Set.Readings.Count < MostKindsOfTable && !Set.Readings.Exists(known => known.Header.Labels.SequenceEqual(header.Labels)))
        {
            Set.Readings.Add(reading);
        }

        new SampleReader(reading, _rules, Set, _findings).Read();
        _stimulusNames.Add(new(reading.LabelOf(reading.Ratings[0]).Stimulus, reading.PathStimulus));
        Tables.Add(TableSummary.Of(reading));
        Uses.Add(table.Use);
    }

    /// <summary>A session that crashed leaves an empty file. Its perceiver is listed with no samples rather than stopping the study.</summary>
    private void ReadEmpty(Table table)
    {
        if (!_names.InCollection && !table.IsOneOfSeveral)
        {
            throw new UnreadableException(table.Path, "it holds no ratings: it is empty, or has no rows of numbers below its header.");
        }

        LeaveOut("file", table.Name, Severity.Omission, "it holds no ratings");
        var label = Set.Role == FileRole.Perceivers ? _names.OfPath(table.Path) : null;
        if (label?.Perceiver is not null && (label.Stimulus ?? _names.ImpliedStimulus(table.Path, isNamedOtherwise: true)?.Name) is { } stimulus)
        {
            Set.Curve(label with { Stimulus = stimulus, Session = _names.GivesSessions ? label.Session : null }, table.Path);
        }
    }

    private void LeaveOut(string kind, string place, Severity severity, string reason)
    {
        _findings.Unused.Add(new(Set.Role, kind, place, reason));
        _findings.Warn(severity, place, $"{reason}.");
    }

    private sealed record StimulusNames(string? Own, string? ByPath);
}
