using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Flags;
using Empalign.Input.Formats;
using Empalign.Input.Layouts;

namespace Empalign.Input.Curves;

/// <summary>Reads the files of the targets or the perceivers, and keeps a record of each.</summary>
internal sealed class CurveSetReader(ReadingRules rules, Findings findings)
{
    private readonly List<(string Path, string Sheet)> sheets = [];
    private readonly List<(string Path, double SecondsPerUnit)> declaredUnits = [];
    private readonly List<(string Path, string Labels)> headers = [];
    private bool rateWasUsed;

    public List<InputFile> Files { get; } = [];

    public List<TableSummary> Tables { get; } = [];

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
        var namer = new CurveNamer(files, rules.Names, known.ConvertAll(curve => curve.Stimulus), known.SelectMany(curve => curve.Aliases ?? []));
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

    /// <summary>A flag that no file had a use for was meant to change something, and did not.</summary>
    public void ReportUnusedFlags(IEnumerable<RawCurve> curves)
    {
        foreach (var choice in rules.Columns.Where(choice => !choice.Used && choice.Role != ColumnRole.Group && choice.FileRole is null or FileRole.Targets or FileRole.Perceivers && headers.Count > 0))
        {
            var found = string.Join("; ", headers.DistinctBy(header => header.Labels).Take(3).Select(header => $"{header.Path} has {header.Labels}"));
            findings.Problem(Phrase.Flag("--columns", choice.Text), choice.Position is null ? $"no file has such a column. {found}."
                : $"no file has that position free: it is past the last column, or the header gives it another role. To overrule a header, write targets.{choice.Text} or perceivers.{choice.Text}. {found}.");
        }

        if (rules.SharedSheet is { } wanted && sheets.Count > 0 && !sheets.Exists(sheet => sheet.Sheet.Trim().Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase)))
        {
            findings.Problem(Phrase.Flag("--sheet", wanted), $"no workbook has such a sheet. The table of {sheets[0].Path} is on {Phrase.Quote(sheets[0].Sheet)}.");
        }

        if (findings.ProblemCount > 0)
        {
            return;
        }

        if (rules.SecondsPerTimeUnit is { } unit && curves.All(curve => curve.UnitIsKnown) && declaredUnits.Count > 0 && declaredUnits.TrueForAll(declared => declared.SecondsPerUnit != unit))
        {
            findings.Problem(declaredUnits[0].Path, "its header gives the time another unit than --time-unit does. Drop the flag, or correct the header.");
        }

        if (rules.RateHz is not null && !rateWasUsed)
        {
            findings.Warn("--rate", "it was not used, because every file has its own times.");
        }
    }

    private void ReadFile(string path, CurveNamer namer, CurveSet set)
    {
        if (namer.InCollection && IsNote(path))
        {
            findings.Warn(path, "it was left out as a note.");
            return;
        }

        var table = new Table(path, set.Role, rules);
        Files.Add(table.Record());
        if (table.Sheet is { } sheet)
        {
            sheets.Add((path, sheet));
        }

        var header = new HeaderFinder(table, rules, findings).Find();
        if (header is null || header.Body.Count == 0)
        {
            ReadEmpty(path, namer, set);
            return;
        }

        headers.Add((path, header.Row is null ? $"{Phrase.Count(header.Labels.Length, "column")} and no header" : Phrase.Names(header.Labels.Take(200), most: 12)));
        var layout = new LayoutDetector(header, rules, namer, findings).Detect();
        Tables.Add(TableSummary.Of(layout, rules.RateHz));
        rateWasUsed |= layout.UsesRate || layout.CountsSamples;
        if (layout.SecondsPerUnit is { } unit)
        {
            declaredUnits.Add((path, unit));
        }

        new SampleReader(layout, rules, namer, set, findings).Read();
    }

    private static bool IsNote(string path) => LooseName.OfFile(path).ToLowerInvariant() is "readme" or "license" or "licence" or "notes" or "codebook";

    /// <summary>A session that crashed leaves an empty file. Its perceiver is listed with no samples rather than stopping the study.</summary>
    private void ReadEmpty(string path, CurveNamer namer, CurveSet set)
    {
        if (!namer.InCollection)
        {
            throw new UnreadableException(path, "it holds no ratings: it is empty, or has no rows of numbers below its header.");
        }

        findings.Warn(path, "it holds no ratings.");
        if (set.Role == FileRole.Perceivers && namer.OfPath(path) is { Perceiver: { } perceiver } label && (label.Stimulus ?? namer.ImpliedStimulus(path, isNamedAfterPerceiver: true)) is { } stimulus)
        {
            set.Curve(perceiver, stimulus, path);
        }
    }
}
