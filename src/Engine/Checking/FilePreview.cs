using Empalign.Input;
using Empalign.Input.Cells;
using Empalign.Input.Flags;
using Empalign.Input.Formats;
using Empalign.Input.Headers;
using Empalign.Input.Readers;
using Empalign.Input.Readings;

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
        try
        {
            var sides = StudyReader.Glimpse(study.Targets, study.Perceivers, study.Reading);
            return [.. sides.Where(side => side.FirstHeader is not null).Select(side => Of(side, check, new ReadingRules(study.Reading)))];
        }
        catch (InputException)
        {
            // Whatever stops a preview has stopped the check too, and is reported there.
            return [];
        }
    }

    private static ColumnRole[] RolesOf(string fileRole) => fileRole == FileRole.Targets
        ? [ColumnRole.Stimulus, ColumnRole.Time, ColumnRole.Rating]
        : [ColumnRole.Perceiver, ColumnRole.Stimulus, ColumnRole.Time, ColumnRole.Rating, ColumnRole.Session, ColumnRole.Partner];

    private static FilePreview Of(SideReader side, StudyCheck check, ReadingRules rules)
    {
        var (header, role) = (side.FirstHeader!, side.Set.Role);
        var reading = side.Set.Readings.Find(each => each.Header == header);
        var read = check.Reading?.Tables.Where(table => table.Role == role).ToList() ?? [];
        var shown = header.Columns.Take(MostColumns).ToList();
        ColumnRoles? roles = null;
        new Findings().Attempt(header.Place, () => roles = new ColumnRoles(header, rules, RolesOf(role)));
        return new FilePreview
        {
            Role = role,
            Path = header.Table.Name,
            FileCount = read.Count > 0 ? read.Count : side.FileSet.Paths.Count,
            Summary = read.FirstOrDefault() ?? (reading is null ? null : TableSummary.Of(reading)),
            ColumnCount = header.Labels.Length,
            Columns = shown.ConvertAll(column => new PreviewColumn(Shorten(header.Labels[column]), header.Name(column).Reference, RoleOf(column))),
            Rows = [.. header.Body.Take(MostRows).Select(row => shown.Select(column => Shorten(row[column])).ToArray())],
        };

        string? RoleOf(int column) => RolesOf(role).Where(each => Has(column, each)).Select(ColumnChoice.Word).FirstOrDefault();

        // With no reading, a column has the role that --columns gives it, or that its header alone suggests.
        bool Has(int column, ColumnRole each) => reading is null
            ? roles is not null && IsChosenOrSuggested(roles, column, each)
            : each == ColumnRole.Rating ? reading.Ratings.Contains(column) : reading.ColumnOf(each) == column;
    }

    private static bool IsChosenOrSuggested(ColumnRoles roles, int column, ColumnRole role) =>
        roles.Chosen(role) == column || (roles.Chosen(role) == ColumnRoles.None && roles.Suggested(role, clear: true).SequenceEqual([column]));

    private static string Shorten(string cell) => cell.Length > LongestCell ? string.Concat(cell.EnumerateRunes().Take(LongestCell)) + "..." : cell;
}
