using Empalign.Core.Curves;

namespace Empalign.Analysis.Studies;

/// <summary>All the ratings of a study.</summary>
/// <param name="Stimuli">In <see cref="NameOrder"/>, so that the layout of the input never shows in the output.</param>
/// <param name="Consensus">Whether each perceiver's target is the mean of the others, for want of a self-rating.</param>
internal sealed record Study(IReadOnlyList<Stimulus> Stimuli, bool Consensus)
{
    public bool HasSessions => Stimuli.Any(stimulus => stimulus.Responses.Any(response => response.Key.Session is not null));
}

/// <summary>One recording with its ratings.</summary>
/// <param name="Name">The user's name for it.</param>
/// <param name="Target">The target's own rating; empty when there is none.</param>
/// <param name="Responses">Every perceiver that the input lists for it, even with no usable sample, in <see cref="NameOrder"/>.</param>
internal sealed record Stimulus(string Name, Ratings Target, IReadOnlyList<Response> Responses);

/// <summary>One perceiver's rating of one stimulus.</summary>
internal sealed record Response(RatingKey Key, Ratings Ratings);

/// <summary>Whose rating it is, of what, and on which occasion.</summary>
/// <param name="Perceiver">Who rated.</param>
/// <param name="Stimulus">What they rated.</param>
/// <param name="Session">Null in a study without sessions.</param>
internal readonly record struct RatingKey(string Perceiver, string Stimulus, string? Session = null)
{
    /// <summary>The rating as messages name it.</summary>
    public override string ToString() => Session is null ? $"{Perceiver} on {Stimulus}" : $"{Perceiver} on {Stimulus} in session {Session}";
}

/// <summary>A numeric trait of perceivers. A perceiver whose value is missing has no entry.</summary>
internal sealed record Covariate(string Name, IReadOnlyDictionary<string, double> ByPerceiver);

/// <summary>A category of perceivers or of stimuli, with the level of each by its name in the study. One whose level is missing has no entry.</summary>
internal sealed record TraitColumn(string Name, IReadOnlyDictionary<string, string> ByName)
{
    public IEnumerable<KeyValuePair<string, int>> CountByLevel() => ByName.CountBy(entry => entry.Value).OrderBy(level => level.Key, NameOrder.Instance);
}

/// <summary>A file that a run read, for the record.</summary>
/// <param name="Role">targets, perceivers, covariates or stimuli.</param>
/// <param name="Path">As the user gave it.</param>
/// <param name="Sha256">The hash of its bytes, in lower-case hexadecimal.</param>
internal sealed record InputFile(string Role, string Path, string Sha256);
