using Empalign.Analysis.Studies;
using Empalign.Input.Curves;
using Empalign.Input.Flags;
using Empalign.Input.Formats;
using Empalign.Input.Layouts;
using Empalign.Input.Series;

namespace Empalign.Input.Readers;

/// <summary>Reads the files of the targets or the perceivers, and keeps a record of each.</summary>
internal sealed class FileReader(StudySources sources, ReadingRules rules, FlagUse flagUse, Findings findings)
{
    private readonly PositionHints _positions = new();
    private readonly HashSet<InputFile> _sidecars = [];

    /// <summary>Those of the present set's files.</summary>
    private TrialLog _trials = new();

    private bool _hasSeries;

    /// <summary>The files of an experiment that hold no series. What they are depends on the others.</summary>
    private List<string> _withoutSeries = [];

    public List<InputFile> Files { get; } = [];

    public List<TableSummary> Tables { get; } = [];

    public List<FileUse> Uses { get; } = [];

    /// <param name="role">targets or perceivers.</param>
    /// <param name="files">Null if they were not found.</param>
    /// <param name="targets">The targets, when they have been read.</param>
    public CurveSet Read(string role, FileSet? files, CurveSet? targets)
    {
        var set = new CurveSet(role, files?.Source ?? "");
        if (files is null)
        {
            return set;
        }

        var known = targets?.Curves ?? [];
        var namer = new CurveNamer(files, rules, [.. known.SelectMany(NamesOf)], known.SelectMany(curve => curve.Aliases ?? []), _positions);
        var (problemsBefore, firstTable) = (findings.ProblemCount, Tables.Count);
        (_trials, _hasSeries, _withoutSeries) = (new(), false, []);
        foreach (var path in files.Paths.TakeWhile(_ => !set.IsFull))
        {
            findings.Attempt(path, () => ReadFile(path, namer, set));
        }

        ReadThoseWithoutSeries(namer, set);
        NotePassedOver(firstTable);
        _trials.Warn(files.Source, findings);

        if (findings.ProblemCount == problemsBefore && set.Curves.Count == 0)
        {
            findings.Problem(files.Source, "it holds no ratings.");
        }

        return set;
    }

    private List<string> NamesOf(RawCurve target) =>
        rules.TargetNames is { } pattern && TargetNames.Candidates(target, pattern) is { Count: > 0 } candidates ? candidates : [target.Stimulus];

    private void ReadFile(string path, CurveNamer namer, CurveSet set)
    {
        var (table, series) = namer.InCollection && NoteFile.IsNamedAsOne(path) ? default : Open(path, set.Role);
        if (table is null || (namer.InCollection && !table.StartsWithHeader && IsNote(table, namer)))
        {
            findings.Warn(Severity.Formality, path, "it was left out as a note.");
            return;
        }

        Files.Add(table.Record());
        Files.AddRange(table.SidecarRecords().Where(_sidecars.Add));
        flagUse.Note(table);
        if (series is null && namer.InCollection && TrialScan.IsFromExperiment(table))
        {
            _withoutSeries.Add(path);
            return;
        }

        ReadTable(table, namer, set, series);
        _hasSeries |= series is not null;
    }

    private static bool IsNote(Table table, CurveNamer namer) =>
        NoteFile.LooksLikeOne(table) && !namer.NamesRatedFile(table.Path) && !TrialScan.IsFromExperiment(table);

    private (Table? Table, SeriesPlan? Series) Open(string path, string role)
    {
        try
        {
            var table = new Table(sources.Bytes(path), role, rules);
            return (table, SeriesPlan.Apply(table, rules));
        }
        catch (UnreadableException)
        {
            flagUse.HasUnreadFile = true;
            throw;
        }
    }

    /// <summary>Beside files with series, they are of people who left before the rating began, and their button presses must not pass for ratings.</summary>
    private void ReadThoseWithoutSeries(CurveNamer namer, CurveSet set)
    {
        foreach (var path in _withoutSeries.TakeWhile(_ => !set.IsFull))
        {
            findings.Attempt(path, _hasSeries || flagUse.HasUnreadFile
                ? () => ReadEmpty(path, namer, set)
                : () => ReadTable(new Table(sources.Bytes(path), set.Role, rules), namer, set));
        }
    }

    /// <summary>As one total, so that files of one layout keep one description.</summary>
    private void NotePassedOver(int firstTable)
    {
        for (var i = firstTable; _trials.PassedOverCount is > 0 and var count && i < Tables.Count; i++)
        {
            var line = $"passed over: {Phrase.Count(count, "row")} of other trials, among all the {Tables[i].Role}";
            Tables[i] = Tables[i] with { Sources = [.. Tables[i].Sources, line] };
        }
    }

    private void ReadTable(Table table, CurveNamer namer, CurveSet set, SeriesPlan? series = null)
    {
        var header = new HeaderFinder(table, rules, findings).Find();
        if (header is null || header.Body.Count == 0)
        {
            ReadEmpty(table.Path, namer, set);
            return;
        }

        if (table is { IsJson: true, Series: null } && header.Body.Count == 1)
        {
            var found = $"it is JSON with a single object, which holds no series. Its keys are {Phrase.Names(header.Labels)}.";
            throw new UnreadableException(table.Path, $"{found} {JsonRecords.Shapes}");
        }

        flagUse.Note(header);
        var layout = new LayoutDetector(header, rules, namer, findings).Detect();
        flagUse.Note(layout, namer.InCollection);
        Tables.Add(TableSummary.Of(layout, rules.Names));
        _trials.Layout = layout;
        series?.Log = _trials;
        new SampleReader(layout, rules, namer, set, findings).Read();
        Uses.Add(table.Use);
    }

    /// <summary>A session that crashed leaves an empty file. Its perceiver is listed with no samples rather than stopping the study.</summary>
    private void ReadEmpty(string path, CurveNamer namer, CurveSet set)
    {
        if (!namer.InCollection)
        {
            throw new UnreadableException(path, "it holds no ratings: it is empty, or has no rows of numbers below its header.");
        }

        findings.Warn(Severity.Omission, path, "it holds no ratings.");
        if (set.Role != FileRole.Perceivers || namer.OfPath(path) is not { Perceiver: { } perceiver } label)
        {
            return;
        }

        if ((label.Stimulus ?? namer.ImpliedStimulus(path, isNamedOtherwise: true)) is { } stimulus)
        {
            set.Curve(perceiver, stimulus, namer.GivesSessions ? label.Session : null, path);
        }
    }
}
