using Empalign.Input.Cells;
using Empalign.Input.Flags;
using Empalign.Input.Headers;
using Empalign.Input.Readings;
using static Empalign.Input.Cells.ColumnRole;

namespace Empalign.Input.Proposals;

/// <summary>Every other source that a role could have, the likeliest first. Only reading the study under them shows which hold.</summary>
internal sealed class Alternatives(Reading reading, KnownNames names)
{
    private const int MostColumns = 8;
    private const int MostFolders = 4;

    private readonly Header _header = reading.Header;

    public static UnreadableException Refusal(ColumnRole role, string place, string cause, Func<IEnumerable<Remedy>> candidates, string? topic = null) =>
        new(new Finding(place, cause, []) { Topic = topic ?? cause, OpenRole = ColumnChoice.Word(role), Propose = candidates });

    public static Remedy Rate(string condition = "If they are evenly spaced") =>
        Remedy.Ask(FlagName.Rate, "HZ", $"{condition}, at HZ samples a second (0.5 for one every 2 s)");

    /// <summary>Nothing shows whether 0, 1, 2 are seconds, so such a column comes after the rate, and not at all if it is headed as a counter.</summary>
    public IEnumerable<Remedy> ForTime()
    {
        var rate = Rate("If the rows are evenly spaced");
        var columns = reading.TimeLikeColumns
            .OrderBy(column => (!HeaderWords.MentionsTime(_header.Labels[column]), _header.Numbers(column).Min() != 0))
            .Take(MostColumns)
            .ToLookup(column => _header.Grid(column) is (0 or 1, 1));
        var asTime = (int column) => _header.Name(column).As(Time);

        // Each file of a folder may head its columns in its own way, as time_p01 and time_p02.
        var byPosition = columns[false].Take(names.InCollection ? 1 : 0).Select(column => (_header.Name(column) with { IsUnique = false }).As(Time));
        return _header.Row is null
            ? [.. TimesInHeaders(), .. ByPosition(), .. InHeaders([]), rate]
            : [.. TimesInHeaders(), .. columns[false].Select(asTime), .. byPosition, rate, .. columns[true].Select(asTime)];
    }

    /// <summary>The remedy under which each row is a curve, if the first row could hold the times of many samples.</summary>
    public IEnumerable<Remedy> TimesInHeaders()
    {
        var series = HeaderSeries.Find(_header.Row is null ? _header.Body[0].Cells : _header.Labels);
        var fits = series is not null && (series.HasUnit || (series.Columns.Count >= MostColumns && (_header.Row is not null || series.Numbers[0] == 0)));
        return fits ? [Remedy.Use(FlagName.Columns, $"{_header.Table.Role}.time={ColumnChoice.Headers}", "If each row is a curve, under its times")] : [];
    }

    public IEnumerable<Remedy> ForRating(List<int> numeric)
    {
        var singles = numeric.Where(column => !HeaderWords.IsBookkeeping(_header.Labels[column]))
            .OrderBy(column => !HeaderWords.Measures(_header.Labels[column]).Any())
            .ThenBy(column => _header.CouldHoldNames(column) || _header.Advances(column))
            .Take(MostColumns / 2)
            .Select(column => _header.Name(column).As(Rating));
        var couldBeOneColumn = _header is { Row: null, Labels.Length: 2, Table.Separator: ',' } && reading.UsesRate;
        Remedy[] decimalComma = couldBeOneColumn ? [Remedy.Use(FlagName.DecimalMark, "comma", "If it is one column with decimal commas")] : [];
        var otherTimes = reading.UsesRate ? ForTime().Where(remedy => !remedy.IsTemplate) : [];
        return [.. otherTimes, .. InHeaders(numeric), .. singles, .. decimalComma];
    }

    /// <summary>A column of text, or one headed so, is likelier than a part of the file's name, and that is likelier than a column of numbers.</summary>
    public IEnumerable<Remedy> ForName(ColumnRole role)
    {
        var byIsLikely = reading.NameLikeColumns.OrderBy(column => !IsHeadedOrFilledAs(role, column)).Take(MostColumns).ToLookup(
            column => IsHeadedOrFilledAs(role, column) || (!names.InCollection && _header.IsText(column) && _header.Varies(column)),
            column => _header.Name(column).As(role));
        return [.. byIsLikely[true], .. InNames(role), .. byIsLikely[false]];
    }

    /// <summary>The remedies that take a role from the names of files, folders or sheets, or from a part of another name.</summary>
    public IEnumerable<Remedy> InNames(ColumnRole role)
    {
        var withoutGuess = reading.Perceiver is { IsGuessed: true } || reading.Stimulus is { IsGuessed: true } ? TimesInHeaders() : [];
        if (reading[role] is { Origin: Origin.Column, IsPartOfCell: false })
        {
            return withoutGuess;
        }

        var table = _header.Table;
        var host = reading.ColumnOf(Perceiver) != ColumnRoles.None || role != Session ? Perceiver : Stimulus;
        var inCells = reading.ColumnOf(host) is not ColumnRoles.None and var column ? Patterns(_header.Values(column), [host, role]) : [];
        IEnumerable<Remedy> byPattern =
        [
            .. inCells.Where(remedy => Gives(remedy, host)),
            .. Patterns(reading.IsWide ? reading.Ratings.Select(rating => _header.Labels[rating]) : [], RolesBeside(role, Origin.Headers)),
            .. Patterns(table.IsOneOfSeveral ? table.Siblings : [], RolesBeside(role, Origin.Sheet)),
            .. Patterns(PathLabels(), RolesBeside(role, Origin.File, Origin.Folder)),
        ];
        byPattern = _header.IsTargets ? [] : byPattern.Where(remedy => Gives(remedy, role)).Take(MostColumns);

        // Only one pattern can be given, so a whole name may be needed beside it.
        var places = new[] { Origin.Sheet, Origin.Folder, Origin.File }
            .Where(place => reading[role]?.Origin != place && (place == Origin.Sheet ? table.IsOneOfSeveral : names.InCollection));
        return [.. byPattern, .. places.Select(place => From(place, role)), .. withoutGuess];
    }

    /// <summary>The remedies under which each of these columns is a curve. Columns that measure different things are never read together.</summary>
    public IEnumerable<Remedy> InHeaders(List<int> numeric)
    {
        var free = Free(Origin.File, Origin.Folder).OrderBy(role => role == Perceiver && names.InCollection).ToList();
        if (_header.Row is null)
        {
            return StartsWithNumberedNames() ? free.Select(role => From(Origin.Headers, role)) : [];
        }

        var kinds = numeric.GroupBy(column => KindOf(_header.Labels[column])).Where(columns => columns.Count() > 1 && _header.Tool is null);
        return kinds.OrderByDescending(columns => columns.Count()).SelectMany(columns =>
        {
            var others = numeric.Except(columns).Select(column => _header.Name(column).As(Ignore, description: ""));
            var whole = free.Select(role => others.Aggregate(From(Origin.Headers, role), (remedy, other) => remedy.And(other)));
            return InPartsOfHeaders([.. columns.Select(column => _header.Labels[column])], free).Concat(whole);
        });

        static (string, bool) KindOf(string label) => (string.Join(' ', HeaderWords.Measures(label)), HeaderWords.IsBookkeeping(label));
    }

    /// <summary>The patterns that fit most of the headers, with the perceiver and without.</summary>
    private IEnumerable<Remedy> InPartsOfHeaders(List<string> labels, List<ColumnRole> free)
    {
        var patterns = Patterns(labels, [.. free]).Take(MostColumns / 2).Concat(Patterns(labels, [.. free.Except([Perceiver])]).Take(2));
        return patterns.Where(remedy => !_header.IsTargets && FitsMost(NamePattern.Parse(remedy.Flags[0].Value!)!));

        bool FitsMost(NamePattern pattern) => !pattern.IsBare && 2 * labels.Count(label => pattern.Fits(label).Count > 0) > labels.Count;
    }

    private static bool Gives(Remedy pattern, ColumnRole role) => pattern.Flags[0].Value!.Contains(NamePattern.Placeholder(role), StringComparison.Ordinal);

    /// <summary>The roles that a pattern for one place may give, with the one that is sought.</summary>
    private ColumnRole[] RolesBeside(ColumnRole sought, params Origin[] place) =>
        [.. Free(place).Where(role => role != Perceiver || reading.Perceiver is not null).Union([sought])];

    /// <summary>The roles that have no source, or only one of these.</summary>
    private IEnumerable<ColumnRole> Free(params Origin[] origins) => FileRole.UsualNameRoles(_header.Table.Role)
        .Where(role => reading[role] is not { } source || source.Origin == Origin.OnlyTarget || origins.Contains(source.Origin));

    private Remedy From(Origin origin, ColumnRole role)
    {
        var (word, place) = (ColumnChoice.Word(role), origin == Origin.Headers ? "column" : origin.ToString().ToLowerInvariant());
        var entry = $"{(role == Stimulus ? $"{_header.Table.Role}." : "")}{word}={ColumnChoice.Word(origin)}";
        return Remedy.Use(FlagName.Columns, entry, $"If each {place} is a {word}");
    }

    private IEnumerable<Remedy> Patterns(IEnumerable<string> labels, ColumnRole[] roles) =>
        NamePatterns.For([.. labels.Distinct()], [.. roles.Distinct()], names);

    /// <summary>The files' names, with as many folders as differ among them, and in a folder at least one.</summary>
    private IEnumerable<string> PathLabels()
    {
        var paths = names.Files.Paths.Select(path => Path.GetFullPath(path).Split(Path.DirectorySeparatorChar)[..^1].Append(LooseName.OfFile(path)).ToList());
        var parts = paths.ToList();
        var levels = Enumerable.Range(1, Math.Min(MostFolders, parts.Min(path => path.Count) - 1));
        var depth = levels.LastOrDefault(level => parts.DistinctBy(path => path[^(level + 1)]).Count() > 1, names.InCollection ? 1 : 0);
        var evenDepth = parts.DistinctBy(path => path.Count).Count() == 1 ? depth : 0;
        return parts.Select(path => Accents.Compose(string.Join('/', path.TakeLast(evenDepth + 1))));
    }

    /// <summary>Each pair of a time and a rating. Without the kind of file, the positions serve the targets and the perceivers alike.</summary>
    private IEnumerable<Remedy> ByPosition() =>
        from prefix in new[] { "", $"{_header.Table.Role}." }
        let numbers = reading.SpareColumns.Where(_header.HasNumbers).ToList()
        from time in numbers.Where(column => _header.Advances(column) && numbers.Count < MostColumns)
        from rating in numbers.Where(column => column != time).OrderBy(_header.CouldHoldNames).Take(2)
        let entries = new[] { $"{prefix}time={time + 1}", $"{prefix}rating={rating + 1}" }.OrderBy(entry => entry[^1])
        select Remedy.Use(FlagName.Columns, string.Join(',', entries), $"If column {time + 1} is the time and column {rating + 1} the rating");

    /// <summary>Whether the first row has words over numbers, or numbers that count on or that no rating below comes near, as 101, 102 over 1 to 9.</summary>
    private bool StartsWithNumberedNames()
    {
        var first = _header.Body[0];
        var byIsNumber = _header.Columns.Where(_header.HasNumbers).ToLookup(column => Numeral.TryParse(first[column], out _), _header.Numbers);
        var (numbered, hasWordOverNumbers) = (byIsNumber[true].ToList(), byIsNumber[false].Any());
        var standApart = numbered.TrueForAll(column => column is [var name, _, ..] && (name > column.Skip(1).Max() || name < column.Skip(1).Min()));
        var countOn = numbered.Count > 2 && numbered.Max(column => column[0]) - numbered.Min(column => column[0]) == numbered.Count - 1;
        return _header.Body.Count > 3 && HeaderFinder.CouldBeNames(first) && (standApart || countOn || hasWordOverNumbers);
    }

    private bool IsHeadedOrFilledAs(ColumnRole role, int column) => role switch
    {
        Stimulus => _header.Values(column).Any(names.IsTarget),
        _ => HeaderWords.MentionsPerceiver(_header.Labels[column]) || _header.Values(column).Any(name => HeaderWords.RoleOfName(name) == role),
    };
}
