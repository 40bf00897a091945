using Empalign.Analysis.Studies;
using Empalign.Input.Curves;
using Empalign.Input.Flags;
using Empalign.Input.Formats;
using Empalign.Input.Layouts;

namespace Empalign.Input.Readers;

/// <summary>Reads the files of the targets or the perceivers, and keeps a record of each.</summary>
internal sealed class FileReader(StudySources sources, ReadingRules rules, FlagUse flagUse, Findings findings)
{
    private readonly PositionHints _positions = new();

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
        var problemsBefore = findings.ProblemCount;
        foreach (var path in files.Paths.TakeWhile(_ => !set.IsFull))
        {
            findings.Attempt(path, () => ReadFile(path, namer, set));
        }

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
        var table = namer.InCollection && NoteFile.IsNamedAsOne(path) ? null : new Table(sources.Bytes(path), set.Role, rules);
        if (table is null || (namer.InCollection && NoteFile.LooksLikeOne(table) && !namer.NamesRatedFile(path)))
        {
            findings.Warn(path, "it was left out as a note.");
            return;
        }

        Files.Add(table.Record());
        flagUse.Note(table);
        var header = new HeaderFinder(table, rules, findings).Find();
        if (header is null || header.Body.Count == 0)
        {
            ReadEmpty(path, namer, set);
            return;
        }

        flagUse.Note(header);
        var layout = new LayoutDetector(header, rules, namer, findings).Detect();
        flagUse.Note(layout, namer.InCollection);
        Tables.Add(TableSummary.Of(layout, rules.Names));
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

        findings.Warn(path, "it holds no ratings.");
        if (set.Role != FileRole.Perceivers || namer.OfPath(path) is not { Perceiver: { } perceiver } label)
        {
            return;
        }

        if ((label.Stimulus ?? namer.ImpliedStimulus(path, isNamedOtherwise: true)) is { } stimulus)
        {
            set.Curve(perceiver, stimulus, label.Session, path);
        }
    }
}
