using Empalign.Input.Cells;

namespace Empalign.Input.Flags;

/// <summary>What a file name or a header says about its curve. A part that it does not give is null.</summary>
internal sealed record CurveLabel(string? Perceiver = null, string? Stimulus = null, string? Session = null, string? Partner = null)
{
    /// <summary>The roles that name a curve.</summary>
    public static ColumnRole[] Roles { get; } = [ColumnRole.Perceiver, ColumnRole.Stimulus, ColumnRole.Session, ColumnRole.Partner];

    /// <summary>Without the partner, who is only sought where the flags or the audit ask for one.</summary>
    public static ColumnRole[] UsualRoles { get; } = [ColumnRole.Perceiver, ColumnRole.Stimulus, ColumnRole.Session];

    public static CurveLabel Nameless { get; } = new();

    public string? this[ColumnRole role] => role switch
    {
        ColumnRole.Perceiver => Perceiver,
        ColumnRole.Stimulus => Stimulus,
        ColumnRole.Session => Session,
        _ => Partner,
    };

    /// <summary>With the other's names for those that it lacks.</summary>
    public CurveLabel Or(CurveLabel other) =>
        other == Nameless ? this : new(Perceiver ?? other.Perceiver, Stimulus ?? other.Stimulus, Session ?? other.Session, Partner ?? other.Partner);

    public CurveLabel With(ColumnRole role, string name) => role switch
    {
        ColumnRole.Perceiver => this with { Perceiver = name },
        ColumnRole.Stimulus => this with { Stimulus = name },
        ColumnRole.Session => this with { Session = name },
        _ => this with { Partner = name },
    };
}

/// <summary>The value of --names: literal text around placeholders such as {perceiver}, and * for anything.</summary>
internal sealed class NamePattern
{
    private const string Anything = "*";

    private static readonly string[] Placeholders = Array.ConvertAll(CurveLabel.Roles, Placeholder);

    private readonly List<string> _parts;

    private NamePattern(string text, List<string> found) => (Text, _parts) = (text, found);

    public string Text { get; }

    /// <summary>Whether it is one placeholder and nothing else, and so fits any name.</summary>
    public bool IsBare => _parts.Count == 1;

    /// <summary>How many folders above a file the pattern takes in.</summary>
    public int FolderCount => Text.Count(character => character == '/');

    public static string Placeholder(ColumnRole role) => $"{{{ColumnChoice.Word(role)}}}";

    public bool Has(ColumnRole role) => _parts.Contains(Placeholder(role));

    /// <summary>Null when the text is no pattern.</summary>
    public static NamePattern? Parse(string text)
    {
        text = Accents.Compose(text).Trim().Replace('\\', '/');
        var found = new List<string>();
        for (var rest = text; rest.Length > 0; rest = rest[found[^1].Length..])
        {
            var special = Array.Find([.. Placeholders, Anything], part => rest.StartsWith(part, StringComparison.OrdinalIgnoreCase));
            var literalLength = rest.IndexOfAny(['{', '}', '*']);
            if (special is null && literalLength == 0)
            {
                return null;
            }

            found.Add(special ?? (literalLength < 0 ? rest : rest[..literalLength]));
        }

        return found.Exists(Placeholders.Contains) ? new NamePattern(text, found) : null;
    }

    /// <summary>Every way in which a label fits. There are several when the names hold the separator, as in p_01_clip1.</summary>
    public List<CurveLabel> Fits(string label)
    {
        var fits = new List<CurveLabel>();
        var tried = new HashSet<(int, int, CurveLabel)>();
        if (label.Length <= InputLimits.NameLength)
        {
            Extend(0, 0, new CurveLabel());
        }

        return fits;

        void Extend(int part, int at, CurveLabel found)
        {
            if (!tried.Add((part, at, found)))
            {
                return;
            }

            if (part == _parts.Count)
            {
                if (at == label.Length)
                {
                    fits.Add(found);
                }
            }
            else if (IsOpen(_parts[part]))
            {
                var slash = FolderCount == 0 ? -1 : label.IndexOf('/', at);
                for (var end = at; end <= (slash < 0 ? label.Length : slash); end++)
                {
                    if (CanStart(part + 1, end) && With(found, _parts[part], label[at..end].Trim()) is { } next)
                    {
                        Extend(part + 1, end, next);
                    }
                }
            }
            else if (CanStart(part, at))
            {
                Extend(part + 1, at + _parts[part].Length, found);
            }
        }

        bool CanStart(int part, int at) => part == _parts.Count ? at == label.Length
            : IsOpen(_parts[part]) || label.AsSpan(at).StartsWith(_parts[part], StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>The fits of a file's name, without its extension or else with it, and with as many folders as the pattern spans.</summary>
    public List<CurveLabel> FitsOfPath(string path)
    {
        var label = Accents.Compose(string.Join('/', Path.GetFullPath(path).Split(Path.DirectorySeparatorChar).TakeLast(FolderCount + 1)));
        var unpacked = LooseName.Unpacked(label);
        string[] spellings = [unpacked[..^Path.GetExtension(unpacked).Length], unpacked, label];
        return spellings.Distinct().Select(Fits).FirstOrDefault(fits => fits.Count > 0) ?? [];
    }

    private static bool IsOpen(string part) => part == Anything || Placeholders.Contains(part);

    /// <summary>A placeholder is never empty, and one that recurs, as in {perceiver}/{perceiver}_{stimulus}, repeats its text.</summary>
    private static CurveLabel? With(CurveLabel found, string part, string text)
    {
        if (part == Anything)
        {
            return found;
        }

        var role = CurveLabel.Roles[Array.IndexOf(Placeholders, part)];
        return text.Length > 0 && (found[role] ?? text) == text ? found.With(role, text) : null;
    }
}
