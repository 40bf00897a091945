using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Flags;
using Empalign.Input.Formats;
using Empalign.Input.Readings;

namespace Empalign.Input.Proposals;

/// <summary>What is known of names before a table is opened: those of the files, those of the targets, and --names.</summary>
internal sealed class KnownNames(FileSet files, ReadingRules rules, IReadOnlyList<string> targets, IEnumerable<string> aliases)
{
    private readonly HashSet<string> _targetKeys = [.. targets.Concat(aliases).Select(LooseName.Key)];
    private readonly List<string> _longestFirst = [.. targets.OrderByDescending(name => name.Length)];
    private bool? _hasBidsSessions;
    private bool? _someFileIsNamedAfterTarget;
    private bool? _patternFitsFile;
    private bool? _patternFitsFolder;

    public FileSet Files => files;

    public ReadingRules Rules => rules;

    public bool InCollection => files.IsCollection;

    /// <summary>The longest first.</summary>
    public IReadOnlyList<string> Targets => _longestFirst;

    public bool HasTargets => targets.Count > 0;

    public NamePattern? Pattern => rules.Names;

    /// <summary>Whether names give the sessions. Those of BIDS count, as a header does, only if they tell somebody's ratings of a stimulus apart.</summary>
    public bool GivesSessions => Pattern?.Has(ColumnRole.Session) ?? (_hasBidsSessions ??= files.Paths.Select(Bids.LabelOf).OfType<CurveLabel>().Distinct()
        .GroupBy(label => label with { Session = null })
        .Any(sessions => sessions.Count() > 1));

    public static string FolderOf(string path) => Accents.Compose(Path.GetFileName(Path.GetDirectoryName(Path.GetFullPath(path))) ?? "");

    public bool PatternHas(ColumnRole role) => Pattern?.Has(role) == true;

    public bool IsTarget(string? name) => name is not null && _targetKeys.Contains(LooseName.Key(name));

    /// <summary>Whether --names finds a perceiver and a known target in the file's name, so that it is somebody's whatever it holds.</summary>
    public bool NamesRatedFile(string path) => Pattern?.FitsOfPath(path).Exists(fit => fit.Perceiver is not null && IsTarget(fit.Stimulus)) == true;

    /// <summary>Whether --names fits the name of any of these files, of their folders, or of the sheets that are read with this one.</summary>
    public bool PatternFitsSome(Origin origin, Table table) => origin switch
    {
        Origin.File => _patternFitsFile ??= files.Paths.Any(path => Pattern!.FitsOfPath(path).Count > 0),
        Origin.Folder => _patternFitsFolder ??= files.Paths.Any(path => Pattern!.Fits(FolderOf(path)).Count > 0),
        _ => table.Siblings.Any(sheet => Pattern!.Fits(sheet).Count > 0),
    };

    public bool HasNamesake(string path) =>
        Pattern is { FolderCount: > 0 } && files.Paths.Count(other => Path.GetFileName(other) == Path.GetFileName(path)) > 1;

    /// <summary>Null when --names is absent or does not fit.</summary>
    public CurveLabel? OfLabel(string label, string place) => Choose(Pattern?.Fits(label) ?? [], label, place);

    /// <summary>By --names, or without it by the rules of BIDS. Null when neither fits.</summary>
    public CurveLabel? OfPath(string path) => Pattern is null ? Bids.LabelOf(path) : Choose(Pattern.FitsOfPath(path), Path.GetFileName(path), path);

    /// <summary>
    /// The stimulus of a perceivers' table that names none, or null if it could be one of several.
    /// The file's name may be known to name something else.
    /// </summary>
    public NameSource? ImpliedStimulus(string path, bool isNamedOtherwise)
    {
        if (rules.NamePartners)
        {
            return new(Origin.OnlyTarget, "conversation");
        }

        _someFileIsNamedAfterTarget ??= files.Paths.Any(other => IsTarget(LooseName.OfFile(other)));
        if (!isNamedOtherwise && (!HasTargets || _someFileIsNamedAfterTarget.Value))
        {
            return new(Origin.File, LooseName.OfFile(path));
        }

        // A folder that has another role lies in the one that names the stimulus.
        var hasOtherRole = CurveLabel.Roles.Any(role =>
            role != ColumnRole.Stimulus && rules.Choices(FileRole.Perceivers, role).Exists(choice => choice.Origin == Origin.Folder));
        var folder = FolderOf(hasOtherRole ? Path.GetDirectoryName(Path.GetFullPath(path))! : path);
        if (!HasTargets || IsTarget(folder))
        {
            return new(Origin.Folder, folder.Length > 0 ? folder : "stimulus");
        }

        return targets is [var only] ? new(Origin.OnlyTarget, only) : null;
    }

    /// <summary>The text on either side of the longest target's name in the label. Null if it holds none.</summary>
    public (string Before, string After)? AroundTarget(string label)
    {
        if (IsTarget(label))
        {
            return ("", "");
        }

        return _longestFirst.Select(name => LooseName.Around(label, name)).FirstOrDefault(sides => sides is not null)
            ?? _longestFirst.Where(name => name.Any(char.IsLetter) && name.Length > 1).Select(AtEitherEnd).FirstOrDefault(sides => sides is not null);

        (string, string)? AtEitherEnd(string name)
        {
            if (label.EndsWith(name, StringComparison.OrdinalIgnoreCase))
            {
                return (label[..^name.Length], "");
            }

            return label.StartsWith(name, StringComparison.OrdinalIgnoreCase) ? ("", label[name.Length..]) : null;
        }
    }

    private static string Describe(CurveLabel fit) =>
        string.Join(" with ", CurveLabel.Roles.Select(role => fit[role]).OfType<string>().Select(Phrase.Quote));

    /// <summary>Whether it is a numbered identifier with all its digits: P01 in P01pre, and not P0.</summary>
    private static bool IsWholeId(string? name, string label) =>
        name is not null && LooseName.IsNumberedId(name) && !"0123456789".Any(digit => label.Contains(name + digit, StringComparison.Ordinal));

    private CurveLabel? Choose(List<CurveLabel> fits, string label, string place)
    {
        if (fits.Count <= 1)
        {
            return fits.FirstOrDefault();
        }

        // With targets "sad" and "very_sad", p1_very_sad is p1's.
        var best = fits.Where(fit => IsTarget(fit.Stimulus)).MaxBy(fit => fit.Stimulus!.Length);
        var candidates = best is null ? fits : fits.FindAll(fit => fit.Stimulus == best.Stimulus);
        if (candidates.Count > 1)
        {
            candidates = candidates.FindAll(fit => fit.Perceiver is { } perceiver && LooseName.IsNumberedId(perceiver));
        }

        if ((candidates.Count > 1 ? candidates.FindAll(fit => IsWholeId(fit.Perceiver, label)) : candidates) is [var only])
        {
            return only;
        }

        var ways = $"--names fits {Phrase.Quote(label)} in several ways, such as {Describe(fits[0])} or {Describe(fits[^1])}.";
        throw new UnreadableException(new Finding(place, $"{ways} Spell out more of the name in the pattern, or rename it.", []) { Topic = nameof(Choose) });
    }
}
