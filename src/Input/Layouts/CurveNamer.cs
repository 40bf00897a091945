using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Flags;
using Empalign.Input.Formats;

namespace Empalign.Input.Layouts;

/// <summary>Names curves from file names and headers, with --names and with what is known of the targets.</summary>
/// <param name="files">The files being read.</param>
/// <param name="pattern">--names.</param>
/// <param name="targets">The names of the targets; none under consensus, or while they are being read.</param>
/// <param name="aliases">Other names that the targets go by.</param>
internal sealed class CurveNamer(FileSet files, NamePattern? pattern, IReadOnlyList<string> targets, IEnumerable<string> aliases)
{
    private readonly HashSet<string> targetKeys = [.. targets.Concat(aliases).Select(LooseName.Key)];
    private bool? someFileIsNamedAfterTarget;

    public bool InCollection => files.IsCollection;

    public NamePattern? Pattern => pattern;

    public bool IsTarget(string? name) => name is not null && targetKeys.Contains(LooseName.Key(name));

    public bool HasNamesake(string path) => pattern is { FolderCount: > 0 } && files.Paths.Count(other => Path.GetFileName(other) == Path.GetFileName(path)) > 1;

    /// <summary>Null when --names is absent or does not fit.</summary>
    public CurveLabel? OfLabel(string label, string place) => Choose(pattern?.Fits(label) ?? [], label, place);

    /// <summary>Null when --names is absent or does not fit.</summary>
    public CurveLabel? OfPath(string path) => Choose(pattern?.FitsOfPath(path) ?? [], Path.GetFileName(path), path);

    /// <summary>The stimulus of a perceivers' table that names none, or null if it could be one of several.</summary>
    /// <param name="path">The table's file.</param>
    /// <param name="isNamedAfterPerceiver">Whether the file's name is known to say something else.</param>
    public string? ImpliedStimulus(string path, bool isNamedAfterPerceiver)
    {
        var stem = LooseName.OfFile(path);
        someFileIsNamedAfterTarget ??= files.Paths.Any(other => IsTarget(LooseName.OfFile(other)));
        if (!isNamedAfterPerceiver && (targets.Count == 0 || someFileIsNamedAfterTarget.Value))
        {
            return stem;
        }

        var folder = Path.GetFileName(Path.GetDirectoryName(Path.GetFullPath(path)));
        return IsTarget(folder) ? folder : targets.Count == 0 ? (folder is { Length: > 0 } ? folder : "stimulus") : targets is [var only] ? only : null;
    }

    /// <summary>The --names that a label seems to need, judging by where a target's name stands in it.</summary>
    public string Suggest(string label)
    {
        var target = targets.Where(name => label.Contains(name, StringComparison.OrdinalIgnoreCase)).MaxBy(name => name.Length);
        var separator = label.FirstOrDefault(character => !char.IsLetterOrDigit(character));
        var text = IsTarget(label) ? "{perceiver}/{stimulus}"
            : separator == default ? "{perceiver}"
            : target is not null && label.StartsWith(target, StringComparison.OrdinalIgnoreCase) ? $"{{stimulus}}{label[target.Length]}{{perceiver}}"
            : $"{{perceiver}}{separator}{{stimulus}}";
        return Phrase.Flag("--names", text);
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

        return candidates is [var only] ? only : throw new UnreadableException(place,
            $"--names fits {Phrase.Quote(label)} in several ways, such as {Describe(fits[0])} or {Describe(fits[^1])}. Spell out more of the name in the pattern, or rename it.");
    }

    private static string Describe(CurveLabel fit) => string.Join(" with ", new[] { fit.Perceiver, fit.Stimulus }.OfType<string>().Select(Phrase.Quote));
}
