using Empalign.Input;
using Empalign.Input.Cells;
using Empalign.Input.Flags;
using Empalign.Input.Formats;
using Empalign.Input.Layouts;
using Empalign.Input.Readers;
using Empalign.Input.Series;

namespace Empalign.Engine.Checking;

/// <summary>A column of a <see cref="FilePreview"/>.</summary>
/// <param name="Label">Its header, or nothing.</param>
/// <param name="Reference">How --columns names it.</param>
/// <param name="Role">What it was taken for. Null if it is not used, or that is not known.</param>
internal sealed record PreviewColumn(string Label, string Reference, string? Role);

/// <summary>The top of the first file of the targets or the perceivers. It is there even when the study cannot be read.</summary>
internal sealed record FilePreview
{
    private const int MostRows = 4;
    private const int MostColumns = 40;
    private const int LongestCell = 60;

    public required string Role { get; init; }

    public required string Path { get; init; }

    public required int FileCount { get; init; }

    /// <summary>Null when the layout could not be told.</summary>
    public required TableSummary? Summary { get; init; }

    public required int ColumnCount { get; init; }

    public required IReadOnlyList<PreviewColumn> Columns { get; init; }

    public required IReadOnlyList<string[]> Rows { get; init; }

    /// <summary>The roles that --columns can give in this kind of file.</summary>
    public IEnumerable<string> Roles => RolesOf(Role).Select(ColumnChoice.Word);

    /// <summary>Those of the files that can be read.</summary>
    public static IReadOnlyList<string> Extensions => FileSet.Extensions;

    public static bool CouldBeRead(string path) => FileSet.CouldBeRead(path);

    public static IEnumerable<FilePreview> Of(StudyRequest study, StudyCheck check)
    {
        var targetNames = TargetNames(study, check);
        FilePreview?[] previews =
        [
            Attempt(FileRole.Targets, study.Targets.Path, study, check, []),
            Attempt(FileRole.Perceivers, study.Perceivers?.Path, study, check, targetNames),
        ];
        return previews.OfType<FilePreview>();
    }

    private static IEnumerable<ColumnRole> RolesOf(string fileRole) => fileRole == FileRole.Targets
        ? [ColumnRole.Stimulus, ColumnRole.Time, ColumnRole.Rating]
        : Enum.GetValues<ColumnRole>().Where(role => role != ColumnRole.Group);

    private static List<string> TargetNames(StudyRequest study, StudyCheck check)
    {
        if (study.Targets.IsConsensus)
        {
            return [];
        }

        try
        {
            var reading = check.Reading ?? StudyReader.ReadTargets(study.Targets, study.Reading);
            return [.. reading.Study.Stimuli.Concat(reading.Unrated).Where(stimulus => stimulus.Target.Count > 0).Select(stimulus => stimulus.Name)];
        }
        catch (InputException)
        {
            return [];
        }
    }

    // Whatever stops a preview has stopped the check too, and is reported there.
    private static FilePreview? Attempt(string role, string? source, StudyRequest study, StudyCheck check, List<string> targetNames)
    {
        if (source is null)
        {
            return null;
        }

        try
        {
            FilePreview? preview = null;
            new Findings().Attempt(source, () => preview = Read(role, source, new ReadingRules(study.Reading), check, targetNames));
            return preview;
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static FilePreview? Read(string role, string source, ReadingRules rules, StudyCheck check, List<string> targetNames)
    {
        var unheard = new Findings();
        var files = FileSet.Find(source, role, rules, unheard);
        var read = check.Reading?.Tables.Where(each => each.Role == role).ToList() ?? [];
        var path = read.FirstOrDefault()?.Path ?? files.Paths[0];
        var table = new Table(new FileBytes(path), role, rules);
        unheard.Attempt(path, () => SeriesPlan.Apply(table, rules));
        if (new HeaderFinder(table, rules, unheard).Find() is not { Body.Count: > 0 } header)
        {
            return null;
        }

        Layout? layout = null;
        var namer = new CurveNamer(files, rules, targetNames, [], new PositionHints());
        unheard.Attempt(path, () => layout = new LayoutDetector(header, rules, namer, unheard).Detect());
        var summary = read.FirstOrDefault() ?? (layout is null ? null : TableSummary.Of(layout, rules.Names));
        var chosen = layout is null ? new ColumnRoles(header, rules, [.. RolesOf(role)]) : null;
        var shown = header.Columns.Take(MostColumns).ToList();
        return new FilePreview
        {
            Role = role,
            Path = path,
            FileCount = read.Count > 0 ? read.Count : files.Paths.Count,
            Summary = summary,
            ColumnCount = header.Labels.Length,
            Columns = shown.ConvertAll(column => Column(header, column, layout is null ? RoleIn(chosen!, role, column) : RoleIn(layout, summary!, column))),
            Rows = [.. header.Body.Take(MostRows).Select(row => shown.Select(column => Shorten(row[column])).ToArray())],
        };
    }

    private static PreviewColumn Column(Header header, int column, ColumnRole? role) => new(
        Shorten(header.Labels[column]),
        header.Entry(ColumnRole.Rating, column).Split('=', 2)[1],
        role is null ? null : ColumnChoice.Word(role.Value));

    private static ColumnRole? RoleIn(Layout layout, TableSummary summary, int column) => column switch
    {
        _ when column == layout.PerceiverColumn => ColumnRole.Perceiver,
        _ when column == layout.StimulusColumn => ColumnRole.Stimulus,

        // Only the whole reading can tell that a column is the session.
        _ when summary.Sources.Contains($"session: {layout.Header.Describe(column)}") => ColumnRole.Session,
        _ when column == layout.TimeColumn => ColumnRole.Time,
        _ when layout.Ratings.Any(rating => rating.Index == column) => ColumnRole.Rating,
        _ => null,
    };

    /// <summary>With no layout, a column has the role that --columns gives it, or that its header alone suggests.</summary>
    private static ColumnRole? RoleIn(ColumnRoles roles, string fileRole, int column)
    {
        foreach (var role in RolesOf(fileRole))
        {
            var chosen = roles.Chosen(role);
            if (chosen == column || (chosen == ColumnRoles.None && roles.Suggested(role, clear: true).SequenceEqual([column])))
            {
                return role;
            }
        }

        return null;
    }

    private static string Shorten(string cell) => cell.Length > LongestCell ? string.Concat(cell.EnumerateRunes().Take(LongestCell)) + "..." : cell;
}
