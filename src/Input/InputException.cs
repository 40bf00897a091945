namespace Empalign.Input;

/// <summary>The input cannot be read, or could be read in more than one way.</summary>
internal sealed class InputException(IReadOnlyList<string> problems) : Exception(string.Join('\n', problems))
{
    public InputException(string problem)
        : this([problem])
    {
    }

    /// <summary>Each names the place and the cause, and the flag that mends it if one does.</summary>
    public IReadOnlyList<string> Problems { get; } = problems;
}
