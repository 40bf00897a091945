using Empalign.Input.Cells;
using Empalign.Input.Flags;
using Empalign.Input.Formats;
using Empalign.Input.Headers;
using Empalign.Input.Readings;
using static Empalign.Input.Cells.ColumnRole;
using static Empalign.Input.Headers.ColumnRoles;
using Phrase = Empalign.Analysis.Studies.Phrase;

namespace Empalign.Input.Proposals;

/// <summary>
/// Proposes a source for each name of a table's curves. The first that is there counts: what --columns says, a column that is headed so,
/// the headers, the file's name under --names, the preamble, and last what the file's name, its folder or the only target implies.
/// </summary>
internal sealed class Naming(Header header, ColumnRoles roles, KnownNames names)
{
    /// <summary>`check --tidy` heads the sessions so where they tell nobody's ratings of a stimulus apart.</summary>
    private const string SureSessionHeader = "perceiver_session";

    private readonly Table _table = header.Table;
    private readonly string _stem = LooseName.OfFile(header.Table.Path);

    /// <summary>The names that are in columns, or where --columns says.</summary>
    /// <param name="canBeName">Whether a column under a vague header, such as "id", may count.</param>
    public Reading Start(Predicate<int> canBeName)
    {
        var reading = new Reading(header) { Ignored = roles.Ignored };
        foreach (var role in FileRole.NameRoles(_table.Role))
        {
            // An entry for the headers, or one that the other side shares, may be meant for other files than this.
            var entry = roles.Elsewhere(role);
            var overrulesColumn = entry is { MeansHeaders: false } && !IsShared(entry) && NameAt(entry.Origin) is not null;
            reading = reading.With(role, NameSource.InColumn(overrulesColumn ? None : NameColumn(role, canBeName)));
        }

        return CurveLabel.Roles.Select(roles.Elsewhere).OfType<ColumnChoice>().Aggregate(reading, FromPlace);
    }

    /// <summary>The role that --columns takes from the headers, if the table has no other source for it.</summary>
    public ColumnRole? RoleOfHeaders(Reading reading) => CurveLabel.Roles.Select(roles.Elsewhere)
        .FirstOrDefault(entry => entry is { MeansHeaders: true } && reading[entry.Role] is null && !(IsShared(entry) && names.HasTargets))?.Role;

    /// <summary>Whether a header of the perceivers is the name of a target, or holds one under --names.</summary>
    public bool NamesCurve(int column)
    {
        var label = header.Labels[column];
        return !header.IsTargets && (names.IsTarget(label) || names.Pattern?.Fits(label).Exists(fit => names.IsTarget(fit.Stimulus)) == true);
    }

    /// <summary>Whether a name is still wanting that the headers could give.</summary>
    public bool CouldBeWide(Reading reading)
    {
        if (header.IsTargets)
        {
            return header.Tool is null && reading.Stimulus is null;
        }

        var named = reading.Filled(names.InCollection ? names.OfPath(_table.Path) : null, Origin.File);
        return RoleOfHeaders(reading) is not null || (header.Tool is null && (Lacks(named) || header.Columns.Count(NamesCurve) > 1));
    }

    /// <summary>With one column of ratings, whose header may name the curve.</summary>
    public Reading Long(Reading reading, int column)
    {
        var label = header.Labels[column];
        var couldNameCurve = label.Length > 0 && header.Meanings[column] is null && header.Tool is null;

        // A pattern that fits anything is no reason to take a word such as "dial" for a person.
        var isRatingWord = roles.Chosen(Rating) == column || HeaderWords.MentionsRating(label);
        var couldBeLoneCurve = !names.InCollection && !(isRatingWord && names.Pattern is { IsBare: true } && !CanOnlyBePerson(label));
        var namesCurve = couldBeLoneCurve || NamesCurve(column) || RoleOfHeaders(reading) is not null;
        var wide = couldNameCurve && !header.IsTargets && CouldBeWide(reading) && namesCurve ? Wide(reading, [column]) : null;
        if (wide is not null && RoleOfHeaders(reading) == Stimulus && wide.LabelOf(column).Stimulus == label && !names.IsTarget(label))
        {
            return wide with { PathStimulus = TrustedPathLabel(reading)?.Stimulus ?? ImpliedStimulus(wide)?.Name };
        }

        return wide ?? Whole(reading with { Ratings = [column] }, couldNameCurve ? label : null);
    }

    /// <summary>With those of the columns whose headers name a curve. Null if none does.</summary>
    public Reading? Wide(Reading reading, List<int> columns)
    {
        columns = columns.FindAll(column => header.Labels[column].Length > 0);
        var named = columns.Zip(LabelsOfHeaders(reading, columns)).Where(pair => pair.Second is not null).ToList();
        if (named.Count == 0)
        {
            return null;
        }

        foreach (var role in CurveLabel.Roles.Where(role => reading[role] is null && named[0].Second![role] is not null))
        {
            reading = reading.With(role, new(Origin.Headers) { NameByColumn = named.ToDictionary(pair => pair.First, pair => pair.Second![role]!) });
        }

        reading = reading with { Ratings = named.ConvertAll(pair => pair.First) };
        return header.IsTargets ? reading : Completed(reading);
    }

    /// <summary>For a table whose headers name no curves.</summary>
    /// <param name="reading">With its ratings.</param>
    /// <param name="ratingHeader">Their header, if a lone target could be named after it.</param>
    public Reading Whole(Reading reading, string? ratingHeader = null)
    {
        if (!header.IsTargets)
        {
            return Completed(WithSplitCells(reading));
        }

        if (reading.Stimulus is not null)
        {
            return reading;
        }

        var fit = names.Pattern?.FitsOfPath(_table.Path) is [var only] ? only.Stimulus : null;
        var aliases = new[] { _stem, fit, header.MediaName, ratingHeader }.OfType<string>();
        return reading.With(Stimulus, LoneTarget(fit, ratingHeader)) with { Aliases = [.. aliases] };
    }

    private static bool IsShared(ColumnChoice entry) => entry is { Role: Stimulus, FileRole: null };

    private int NameColumn(ColumnRole role, Predicate<int> canBeName)
    {
        // In a folder, a file's name says more than a vague header such as "id" or "Filename".
        var isInPath = header.IsTargets ? names.InCollection || _table.IsOneOfSeveral : names.InCollection && names.PatternHas(role);
        var column = role switch
        {
            Perceiver => roles.Find(role, column => !isInPath && canBeName(column) && !header.IsBlank(column)),
            Stimulus => roles.Find(role, column => !isInPath && header.IsText(column)),
            Session when roles.Chosen(role) == None => Array.IndexOf(header.Labels, SureSessionHeader),
            _ => roles.Chosen(role),
        };
        if (column != None || !header.IsTargets || isInPath)
        {
            return column;
        }

        // A target is a person too, and a lab may name each stimulus after theirs.
        return roles.Suggested(Perceiver, clear: true).Concat(roles.Suggested(Perceiver, clear: false)).FirstOrDefault(canBeName.Invoke, None);
    }

    private string? NameAt(Origin origin) => origin switch
    {
        Origin.Sheet => _table.Sheet is { } sheet ? Accents.Compose(sheet.Trim()) : null,
        Origin.File => _stem,
        Origin.Folder => KnownNames.FolderOf(_table.Path),
        _ => null,
    };

    /// <summary>Obeys an entry such as stimulus=sheets. If --names has the role and fits that name, it says which part of it counts.</summary>
    private Reading FromPlace(Reading reading, ColumnChoice entry)
    {
        if (NameAt(entry.Origin) is not { Length: > 0 } name || reading[entry.Role]?.Origin == Origin.Column)
        {
            return reading;
        }

        var isOneOfSeveral = entry.Origin == Origin.Sheet ? _table.IsOneOfSeveral : names.InCollection;
        var isForOtherSide = IsShared(entry) && !isOneOfSeveral && (header.IsTargets || (names.HasTargets && names.AroundTarget(name) is null));
        if (isForOtherSide)
        {
            return reading;
        }

        entry.Used = true;
        var usesPattern = !header.IsTargets && names.PatternHas(entry.Role);
        var parts = !usesPattern ? null : entry.Origin == Origin.File ? names.OfPath(_table.Path) : names.OfLabel(name, _table.Name);
        if (usesPattern && parts is null && names.PatternFitsSome(entry.Origin, _table))
        {
            var cause = $"its name does not fit {Phrase.Flag("--names", names.Pattern!.Text)}, as the others do. Change the pattern, or rename or move it.";
            throw Open(reading, entry.Role, _table.Name, cause);
        }

        return reading.Filled(parts ?? CurveLabel.Nameless.With(entry.Role, name), entry.Origin);
    }

    private bool Lacks(Reading reading) =>
        reading.Perceiver is null || reading.Stimulus is null || LacksSession(reading) || (reading.Partner is null && names.PatternHas(Partner));

    private bool LacksSession(Reading reading) => reading.Session is null && names.GivesSessions;

    /// <summary>What each header says of its curve, or null where it says nothing.</summary>
    private List<CurveLabel?> LabelsOfHeaders(Reading reading, List<int> columns)
    {
        var texts = columns.ConvertAll(column => header.Labels[column]);
        var areTargets = reading.Stimulus is null && (reading.Perceiver is not null || names.InCollection) && texts.Exists(names.IsTarget);
        if (header.IsTargets || (areTargets && RoleOfHeaders(reading) is null))
        {
            return AllAs(Stimulus);
        }

        if (RoleOfHeaders(reading) is { } role)
        {
            return (names.PatternHas(role) ? ByPattern() : null) ?? AllAs(role);
        }

        // With no perceiver in a column or in the pattern, it must be the file's name, unless the headers are people such as p01.
        var isOnePersonsFile = names.InCollection && !texts.TrueForAll(LooseName.IsNumberedId);
        var patternGivesWhatLacks = reading.Perceiver is not null
            ? !names.PatternHas(Perceiver)
            : names.PatternHas(Perceiver) || (names.PatternHas(Stimulus) && isOnePersonsFile);
        var arePeople = reading.Perceiver is null && (roles.HeadersAreNames || texts.TrueForAll(CanOnlyBePerson));
        return (patternGivesWhatLacks ? ByPattern() : null) ?? (arePeople ? AllAs(Perceiver) : []);

        List<CurveLabel?> AllAs(ColumnRole role) => [.. texts.Select(text => new CurveLabel().With(role, text))];

        List<CurveLabel?>? ByPattern()
        {
            var labels = columns.ConvertAll(column => names.OfLabel(header.Labels[column], $"{header.Place}, column {column + 1}"));
            return labels.Exists(label => label is not null) ? labels : null;
        }
    }

    /// <summary>p01 can only be a person; rating1 or clip1 is none.</summary>
    private bool CanOnlyBePerson(string text) =>
        LooseName.IsNumberedId(text)
        && !names.IsTarget(text)
        && HeaderWords.Meaning(text.TrimEnd("0123456789".ToCharArray()))?.Role is null or Perceiver;

    private NameSource LoneTarget(string? fit, string? ratingHeader)
    {
        // --target-names is applied once the perceivers' stimuli are known. Until then the path keeps the files apart.
        if (names.Rules.TargetNames is not null && names.InCollection)
        {
            return new(Origin.File, _table.Path);
        }

        // Files that share a name, as in clip1/target.csv and clip2/target.csv, are told apart by their folders.
        if (fit is not null && fit != _stem && names.HasNamesake(_table.Path))
        {
            return new(Origin.Folder, fit);
        }

        // Continuum names its files itself.
        if (header.MediaName is { } media && (header.Preamble.IsContinuum || !names.InCollection))
        {
            return new(Origin.Preamble, media);
        }

        var isNamedByHeader = ratingHeader is not null && !names.InCollection;
        return isNamedByHeader ? new(Origin.Headers, ratingHeader) : new(Origin.File, Bids.LabelOf(_table.Path)?.Stimulus ?? _stem);
    }

    /// <summary>Splits a column of names such as p1_sad, if --names gives what the table lacks, and fits them and not the file's name.</summary>
    private Reading WithSplitCells(Reading reading)
    {
        var host = names.PatternHas(Perceiver) ? Perceiver : Stimulus;
        var (column, lacking) = (reading.ColumnOf(host), CurveLabel.Roles.Where(role => reading[role] is null && names.PatternHas(role)).ToList());
        if (column == None || lacking.Count == 0 || !names.PatternHas(host) || (names.InCollection && names.OfPath(_table.Path) is not null))
        {
            return reading;
        }

        if (!header.Values(column).Any(text => names.Pattern!.Fits(text).Count > 0))
        {
            return reading;
        }

        var part = NameSource.InColumn(column)! with { IsPartOfCell = true };
        return lacking.Append(host).Aggregate(reading, (sofar, role) => sofar.With(role, part)) with { Split = SplitCell };
    }

    private CurveLabel SplitCell(string text, string place) => names.OfLabel(text, place)
        ?? throw new UnreadableException(place, $"{Phrase.Quote(text)} does not fit {Phrase.Flag("--names", names.Pattern!.Text)}.");

    /// <summary>Fills in whatever the perceivers' table itself does not say.</summary>
    private Reading Completed(Reading reading)
    {
        if (!Lacks(reading))
        {
            return reading;
        }

        var byPath = TrustedPathLabel(reading) ?? new();
        var named = reading.Filled(names.GivesSessions ? byPath : byPath with { Session = null }, Origin.File);
        named = named.With(Perceiver, named.Perceiver ?? PerceiverFromStem(named));
        const string Cause = "nothing says which stimulus was rated, and there are several targets.";
        return named.With(Stimulus, named.Stimulus ?? ImpliedStimulus(named) ?? throw Open(named, Stimulus, header.Place, Cause));
    }

    private NameSource? ImpliedStimulus(Reading reading)
    {
        var isNamedOtherwise = CurveLabel.Roles.Any(role => reading[role]?.Origin == Origin.File) || IsNamedAfterItsPerceiver(reading);
        return header.MediaName is { } media ? new(Origin.Preamble, media) : names.ImpliedStimulus(_table.Path, isNamedOtherwise);
    }

    /// <summary>The name of a lone file, such as all_ratings.csv, may fit the pattern by chance.</summary>
    private CurveLabel? TrustedPathLabel(Reading reading)
    {
        var fit = names.OfPath(_table.Path);
        var givesOnlyWhatLacks = reading.Perceiver is null && (reading.Stimulus is null || fit?.Stimulus is null);
        return names.InCollection || names.IsTarget(fit?.Stimulus) || givesOnlyWhatLacks ? fit : null;
    }

    private bool IsNamedAfterItsPerceiver(Reading reading) =>
        reading.ColumnOf(Perceiver) is not None and var column
        && header.Values(column).Distinct().ToList() is [var only]
        && _stem.Contains(only, StringComparison.Ordinal);

    private NameSource PerceiverFromStem(Reading reading)
    {
        var isOneName = LooseName.IsNumberedId(_stem) || _stem.All(char.IsLetter);
        if (names.InCollection && isOneName && !names.PatternHas(Perceiver) && !names.IsTarget(_stem))
        {
            return new(Origin.File, _stem);
        }

        var cause = (names.InCollection, names.Pattern) switch
        {
            (false, _) => "no column names the perceiver.",
            (_, null) => "nothing in it names the perceiver.",
            _ => $"its name does not give a perceiver under {Phrase.Flag("--names", names.Pattern.Text)}. Change the pattern, or rename or move the file.",
        };
        throw Open(reading, Perceiver, _table.Name, cause);
    }

    private UnreadableException Open(Reading reading, ColumnRole role, string place, string cause) =>
        Alternatives.Refusal(role, place, cause, () => new Alternatives(reading, names).ForName(role));
}
