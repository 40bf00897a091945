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
