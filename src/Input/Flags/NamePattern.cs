using Empalign.Input.Cells;

namespace Empalign.Input.Flags;

/// <summary>What a file name or a header says about its curve. A part that it does not give is null.</summary>
internal sealed record CurveLabel(string? Perceiver, string? Stimulus, string? Session = null);

/// <summary>The value of --names: literal text around {perceiver}, {stimulus}, {session} and * (anything).</summary>
internal sealed class NamePattern
{
    private const string Perceiver = "{perceiver}";
    private const string Stimulus = "{stimulus}";
    private const string Session = "{session}";
    private const string Anything = "*";

    private readonly List<string> _parts;

    private NamePattern(string text, List<string> found) => (Text, _parts) = (text, found);

    public string Text { get; }

    public bool HasPerceiver => _parts.Contains(Perceiver);

    public bool HasStimulus => _parts.Contains(Stimulus);

    public bool HasSession => _parts.Contains(Session);

    /// <summary>The pattern with {session} in place of its only *. Null if it has none or several, or has a session.</summary>
    public string? WithSession => !HasSession && _parts.Count(part => part == Anything) == 1 ? Text.Replace(Anything, Session, StringComparison.Ordinal) : null;

    /// <summary>How many folders above a file the pattern takes in.</summary>
    public int FolderCount => Text.Count(character => character == '/');

    /// <summary>Null when the text is no pattern.</summary>
    public static NamePattern? Parse(string text)
    {
        text = Accents.Compose(text).Trim().Replace('\\', '/');
        var found = new List<string>();
        for (var rest = text; rest.Length > 0; rest = rest[found[^1].Length..])
        {
            var special = Array.Find([Perceiver, Stimulus, Session, Anything], part => rest.StartsWith(part, StringComparison.OrdinalIgnoreCase));
            var literalLength = rest.IndexOfAny(['{', '}', '*']);
            if (special is null && literalLength == 0)
            {
                return null;
            }

            found.Add(special ?? (literalLength < 0 ? rest : rest[..literalLength]));
        }

        var pattern = new NamePattern(text, found);
        return pattern.HasPerceiver || pattern.HasStimulus || pattern.HasSession ? pattern : null;
    }

    /// <summary>Every way in which a label fits. There are several when the names hold the separator, as in p_01_clip1.</summary>
    public List<CurveLabel> Fits(string label)
    {
        var fits = new List<CurveLabel>();
        var tried = new HashSet<(int, int, CurveLabel)>();
        if (label.Length <= InputLimits.NameLength)
        {
            Extend(0, 0, new CurveLabel(null, null));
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

    private static bool IsOpen(string part) => part is Perceiver or Stimulus or Session or Anything;

    /// <summary>A placeholder is never empty, and one that recurs, as in {perceiver}/{perceiver}_{stimulus}, repeats its text.</summary>
    private static CurveLabel? With(CurveLabel found, string part, string text) => part switch
    {
        Anything => found,
        Perceiver when text.Length > 0 && (found.Perceiver ?? text) == text => found with { Perceiver = text },
        Stimulus when text.Length > 0 && (found.Stimulus ?? text) == text => found with { Stimulus = text },
        Session when text.Length > 0 && (found.Session ?? text) == text => found with { Session = text },
        _ => null,
    };
}
