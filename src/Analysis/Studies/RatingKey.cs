namespace Empalign.Analysis.Studies;

/// <summary>Whose rating it is, of what, and on which occasion.</summary>
/// <param name="Perceiver">Who rated.</param>
/// <param name="Stimulus">What they rated.</param>
/// <param name="Session">Null in a study without sessions.</param>
internal readonly record struct RatingKey(string Perceiver, string Stimulus, string? Session = null)
{
    /// <summary>The rating as messages name it.</summary>
    public override string ToString() => Session is null ? $"{Perceiver} on {Stimulus}" : $"{Perceiver} on {Stimulus} in session {Session}";
}
