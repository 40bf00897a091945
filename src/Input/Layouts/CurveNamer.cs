using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Flags;
using Empalign.Input.Formats;

namespace Empalign.Input.Layouts;

/// <summary>Names curves from file names and headers, with --names and with what is known of the targets.</summary>
/// <param name="files">The files being read.</param>
/// <param name="rules">The input flags.</param>
/// <param name="targets">The names of the targets; none under consensus, or while they are being read.</param>
/// <param name="aliases">Other names that the targets go by.</param>
/// <param name="positions">Shared by the targets' files and the perceivers'.</param>
internal sealed class CurveNamer(FileSet files, ReadingRules rules, IReadOnlyList<string> targets, IEnumerable<string> aliases, PositionHints positions)
{
    private readonly HashSet<string> _targetKeys = [.. targets.Concat(aliases).Select(LooseName.Key)];
    private bool? _hasBidsSessions;
    private bool? _someFileIsNamedAfterTarget;

    public bool InCollection => files.IsCollection;

    public NamePattern? Pattern => rules.Names;

    /// <summary>Whether names give the sessions. Those of BIDS count, as a header does, only if they tell somebody's ratings of a stimulus apart.</summary>
    public bool GivesSessions => Pattern?.HasSession ?? (_hasBidsSessions ??= files.Paths.Select(Bids.LabelOf).OfType<CurveLabel>().Distinct()
        .CountBy(label => (label.Perceiver, label.Stimulus))
        .Any(pair => pair.Value > 1));

    public bool HasTargetPattern => rules.TargetNames is not null;

    public PositionHints Positions => positions;

    public bool IsTarget(string? name) => name is not null && _targetKeys.Contains(LooseName.Key(name));

    /// <summary>Whether a target's name is part of the label.</summary>
    public bool HoldsTarget(string label) => AroundTarget(label) is not null;

    /// <summary>Whether --names finds a perceiver and a known target in the file's name, so that it is somebody's whatever it holds.</summary>
    public bool NamesRatedFile(string path) => Pattern?.FitsOfPath(path).Exists(fit => fit.Perceiver is not null && IsTarget(fit.Stimulus)) == true;

    public bool HasNamesake(string path) =>
        Pattern is { FolderCount: > 0 } && files.Paths.Count(other => Path.GetFileName(other) == Path.GetFileName(path)) > 1;

    /// <summary>Null when --names is absent or does not fit.</summary>
    public CurveLabel? OfLabel(string label, string place) => Choose(Pattern?.Fits(label) ?? [], label, place);

    /// <summary>By --names, or without it by the rules of BIDS. Null when neither fits.</summary>
    public CurveLabel? OfPath(string path) => Pattern is null ? Bids.LabelOf(path) : Choose(Pattern.FitsOfPath(path), Path.GetFileName(path), path);

    /// <summary>The stimulus of a perceivers' table that names none, or null if it could be one of several.</summary>
    /// <param name="path">The table's file.</param>
    /// <param name="isNamedOtherwise">Whether the file's name is known to say something else.</param>
    public string? ImpliedStimulus(string path, bool isNamedOtherwise)
    {
        _someFileIsNamedAfterTarget ??= files.Paths.Any(other => IsTarget(LooseName.OfFile(other)));
        if (!isNamedOtherwise && (targets.Count == 0 || _someFileIsNamedAfterTarget.Value))
        {
            return LooseName.OfFile(path);
        }

        var folder = Accents.Compose(Path.GetFileName(Path.GetDirectoryName(Path.GetFullPath(path))) ?? "");
        if (targets.Count == 0)
        {
            return folder.Length > 0 ? folder : "stimulus";
        }

        if (IsTarget(folder))
        {
            return folder;
        }

        return targets is [var only] ? only : null;
    }

    /// <summary>The values of --names that a label may need, judging by where a target's name stands in it.</summary>
    public List<Remedy> Suggest(string label, string condition) =>
        [.. Patterns(label).Select((pattern, index) => Remedy.Use(FlagName.Names, pattern, index == 0 ? condition : null))];

    private static string Describe(CurveLabel fit) =>
        string.Join(" with ", new[] { fit.Perceiver, fit.Stimulus, fit.Session }.OfType<string>().Select(Phrase.Quote));

    private static string Separator(char character) => char.IsLetterOrDigit(character) ? "" : character.ToString();

    private List<string> Patterns(string label)
    {
        if (IsTarget(label))
        {
            return ["{perceiver}/{stimulus}"];
        }

        if (AroundTarget(label) is var (before, after))
        {
            // Of "ratings_sad_p01", the perceiver is the part with a number.
            var perceiverIsAfter = before.Length == 0 || (after.Any(char.IsDigit) && !before.Any(char.IsDigit));
            var start = before.Length == 0 ? "" : (perceiverIsAfter ? "*" : "{perceiver}") + Separator(before[^1]);
            var end = after.Length == 0 ? "" : Separator(after[0]) + (perceiverIsAfter ? "{perceiver}" : "*");
            return [start + "{stimulus}" + end];
        }

        var separator = label.FirstOrDefault(character => !char.IsLetterOrDigit(character));
        if (separator == default || targets.Count == 1)
        {
            return ["{perceiver}"];
        }

        // Beside a target called A_self, A_r1 starts with its stimulus.
        var (perceiverFirst, stimulusFirst) = ($"{{perceiver}}{separator}{{stimulus}}", $"{{stimulus}}{separator}{{perceiver}}");
        var startsWithStimulus = targets.Any(target => LooseName.Around(target, label.Split(separator)[0]) is not null);
        return startsWithStimulus ? [stimulusFirst, perceiverFirst] : [perceiverFirst, stimulusFirst];
    }

    /// <summary>The text on either side of the longest target's name in the label.</summary>
    private (string Before, string After)? AroundTarget(string label)
    {
        var longestFirst = targets.OrderByDescending(name => name.Length).ToList();
        return longestFirst.Select(name => LooseName.Around(label, name)).FirstOrDefault(sides => sides is not null)
            ?? longestFirst.Where(name => name.Length > 1).Select(AtEitherEnd).FirstOrDefault(sides => sides is not null);

        (string, string)? AtEitherEnd(string name)
        {
            if (label.EndsWith(name, StringComparison.OrdinalIgnoreCase))
            {
                return (label[..^name.Length], "");
            }

            return label.StartsWith(name, StringComparison.OrdinalIgnoreCase) ? ("", label[name.Length..]) : null;
        }
    }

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

        if (candidates is [var only])
        {
            return only;
        }

        var ways = $"--names fits {Phrase.Quote(label)} in several ways, such as {Describe(fits[0])} or {Describe(fits[^1])}.";
        throw new UnreadableException(place, $"{ways} Spell out more of the name in the pattern, or rename it.");
    }
}
