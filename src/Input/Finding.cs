using Empalign.Analysis.Studies;

namespace Empalign.Input;

/// <summary>A problem or a warning.</summary>
/// <param name="Place">A file with its row and column, a curve, or a flag. Empty for the count of findings that are not listed.</param>
/// <param name="Cause">What is wrong there. It suggests no flag.</param>
/// <param name="Remedies">Alternatives, the likeliest first. None where only the file can be mended.</param>
internal sealed record Finding(string Place, string Cause, IReadOnlyList<Remedy> Remedies)
{
    /// <summary>At how many places that are not listed the same was found.</summary>
    public long MorePlaces { get; init; }

    /// <summary>The first of those.</summary>
    public IReadOnlyList<string> OtherPlaces { get; init; } = [];

    public Severity Severity { get; init; }

    public Warning AsWarning() => new(Severity, ToString());

    /// <summary>The line that a user reads.</summary>
    public override string ToString()
    {
        var others = MorePlaces > 0 ? $" (and {Phrase.Count(MorePlaces, "more place")})" : "";
        var text = string.Join(' ', Remedies.Select((remedy, index) => remedy.Sentence(isAlternative: index > 0)).Prepend(Cause));
        return Phrase.Printable(Place.Length == 0 ? text : $"{Place}{others}: {text}");
    }
}
