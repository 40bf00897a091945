using Empalign.Analysis.Studies;

namespace Empalign.Input;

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
