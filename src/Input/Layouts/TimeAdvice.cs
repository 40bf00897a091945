using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Flags;

namespace Empalign.Input.Layouts;

/// <summary>What to tell a user whose table has no time column that can be recognised.</summary>
internal static class TimeAdvice
{
    private const string RateMeaning = "HZ samples a second (0.5 for one every 2 s)";

    public static Remedy Rate(string? condition = null) =>
        Remedy.Ask(FlagName.Rate, "HZ", condition is null ? $"For {RateMeaning}" : $"{condition}, at {RateMeaning}");

    public static UnreadableException Refusal(Header header, CurveNamer namer)
    {
        var rate = Rate("If the rows are evenly spaced");
        if (header.Row is null)
        {
            return new(header.Place, $"it has no header that says which column is the time of the {header.Table.Role}.", [.. ByPosition(header, namer), rate]);
        }

        var rising = header.Columns.Where(column => header.Rises(column) && !header.CountsRows(column)).Take(2);
        var named = rising.Select(column => header.Choose(ColumnRole.Time, column, $"If {header.Describe(column)} is the time"))
            .DefaultIfEmpty(Remedy.Ask(FlagName.Columns, "time=NAME", "If there is one"));
        return new(header.Place, $"no time column was found among {Phrase.Names(header.Labels.Where(label => label.Length > 0))}.", [.. named, rate]);
    }

    /// <summary>The positions that the cells themselves suggest: text is names, and of two columns of numbers the time is the one that rises.</summary>
    private static List<Remedy> ByPosition(Header header, CurveNamer namer)
    {
        var (texts, numbers) = (header.Columns.Where(header.IsText).ToList(), header.Columns.Where(header.HasNumbers).ToList());
        if (numbers.Count < 2)
        {
            return [];
        }

        if (numbers.Count > 2 || NameRoles(header, texts, namer) is not { } names)
        {
            var roles = header.IsTargets ? "stimulus=N,time=N,rating=N" : "perceiver=N,stimulus=N,time=N,rating=N";
            return [Remedy.Ask(FlagName.Columns, roles, "With the position N of each column that it has")];
        }

        return TimeColumns(header, numbers).ConvertAll(time =>
        {
            var roles = names.Append((Role: ColumnRole.Time, Column: time)).Append((Role: ColumnRole.Rating, Column: numbers.Single(column => column != time)));
            var entries = roles.OrderBy(entry => entry.Column).Select(entry => $"{ColumnChoice.Word(entry.Role)}={entry.Column + 1}");
            return Remedy.Use(FlagName.Columns, namer.Positions.Entries(header.Table.Role, [.. entries]), $"If column {time + 1} is the time");
        });
    }

    /// <summary>A short log's ratings may rise too, but in small whole steps. Both columns are offered if that does not settle it.</summary>
    private static List<int> TimeColumns(Header header, List<int> numbers)
    {
        var rising = numbers.FindAll(header.Rises);
        if (rising.Count < 2)
        {
            return rising.Count == 1 ? rising : numbers;
        }

        var unlikeKeyPresses = rising.FindAll(column => !MovesByOnes(header.FirstNumbers(column)));
        return unlikeKeyPresses.Count == 1 ? unlikeKeyPresses : rising;

        static bool MovesByOnes(List<double> values) => values[0] != 0 && values.Index().All(value => value.Item == Math.Round(values[0]) + value.Index);
    }

    private static List<(ColumnRole Role, int Column)>? NameRoles(Header header, List<int> texts, CurveNamer namer)
    {
        if (texts.Count > (header.IsTargets ? 1 : 2))
        {
            return null;
        }

        var holdsTargets = texts.FindAll(column => header.IsTargets || header.Values(column).Any(namer.IsTarget));
        var stimulus = holdsTargets.Count == 1 ? holdsTargets[0] : ColumnRoles.None;
        if (texts.Count == 2 && stimulus == ColumnRoles.None)
        {
            return null;
        }

        return texts.ConvertAll(column => (column == stimulus ? ColumnRole.Stimulus : ColumnRole.Perceiver, column));
    }
}
