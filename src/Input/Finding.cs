using Empalign.Analysis.Studies;

namespace Empalign.Input;

/// <summary>What a warning says about the reading under which it arose.</summary>
internal enum Bearing
{
    /// <summary>Nothing: it is about the ratings, however they are read.</summary>
    None,

    /// <summary>Another reading would be likelier.</summary>
    Doubt,

    /// <summary>No study that was read rightly is like this, so no remedy may lead here.</summary>
    Disproof,
}

/// <summary>A problem or a warning.</summary>
/// <param name="Place">A file with its row and column, a curve, or a flag. Empty for the count of findings that are not listed.</param>
/// <param name="Cause">What is wrong there. It suggests no flag.</param>
/// <param name="Remedies">Alternatives, the likeliest first. They are only candidates until the study has been read under each.</param>
internal sealed record Finding(string Place, string Cause, IReadOnlyList<Remedy> Remedies)
{
    private const int MostPlacesPrinted = 3;

    /// <summary>Findings of one topic are one fault, whatever names their causes quote.</summary>
    public string Topic { get => field ?? Cause; init; }

    /// <summary>At how many other places the same was found.</summary>
    public long MorePlaces { get; init; }

    /// <summary>The first of those.</summary>
    public IReadOnlyList<string> OtherPlaces { get; init; } = [];

    public Severity Severity { get; init; }

    public Bearing Bearing { get; init; }

    /// <summary>The role, such as "time", for which a table has no source or several. Null for any other finding.</summary>
    public string? OpenRole { get; init; }

    /// <summary>Further candidates, which are too costly to make for each of a thousand files.</summary>
    public Func<IEnumerable<Remedy>>? Propose { get; init; }

    public IEnumerable<Remedy> Candidates => Remedies.Concat(Propose?.Invoke() ?? []);

    public Warning AsWarning() => new(Severity, ToString());

    /// <summary>The line that a user reads.</summary>
    public override string ToString()
    {
        var examples = MorePlaces > MostPlacesPrinted ? ", such as" : ":";
        var listed = OtherPlaces.Count > 0 ? $"{examples} {string.Join("; ", OtherPlaces.Take(MostPlacesPrinted))}" : "";
        var others = MorePlaces > 0 ? $" (and {Phrase.Count(MorePlaces, "more place")}{listed})" : "";
        var text = string.Join(' ', Remedies.Select((remedy, index) => remedy.Sentence(isAlternative: index > 0)).Prepend(Cause));
        return Phrase.Printable(Place.Length == 0 ? text : $"{Place}{others}: {text}");
    }
}

/// <summary>Ends the reading of one file. The other files are still read, so that the user sees all problems at once.</summary>
internal sealed class UnreadableException(Finding finding) : Exception(finding.Cause)
{
    public UnreadableException(string place, string cause, params IReadOnlyList<Remedy> remedies)
        : this(new Finding(place, cause, remedies))
    {
    }

    public Finding Finding => finding;
}

/// <summary>The input cannot be read, or could be read in more than one way.</summary>
public sealed class InputException : RefusalException
{
    internal InputException(params IReadOnlyList<Finding> findings)
        : base(string.Join('\n', findings))
    {
        Findings = findings;
        Problems = [.. findings.Select(finding => finding.ToString())];
    }

    /// <summary>Each names the place and the cause, and the flag that mends it if one does.</summary>
    public IReadOnlyList<string> Problems { get; }

    /// <summary><see cref="Problems"/> as data.</summary>
    internal IReadOnlyList<Finding> Findings { get; }
}
