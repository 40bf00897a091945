namespace Empalign.Input;

/// <summary>Ends the reading of one file. The other files are still read, so that the user sees all problems at once.</summary>
internal sealed class UnreadableException(string place, string cause, params IReadOnlyList<Remedy> remedies) : Exception(cause)
{
    public Finding Finding { get; } = new(place, cause, remedies);
}
