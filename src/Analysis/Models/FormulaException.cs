namespace Empalign.Analysis.Models;

/// <summary>A formula cannot be used. The message completes a sentence that has quoted it.</summary>
internal sealed class FormulaException(string message) : Exception(message)
{
    /// <summary>Whether it names a column that the study does not have.</summary>
    public bool LacksColumn { get; init; }
}
