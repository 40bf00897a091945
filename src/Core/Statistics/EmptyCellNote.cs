namespace Empalign.Core.Statistics;

/// <summary>The reasons that a table gives for an empty cell, where several statistics share them.</summary>
internal static class EmptyCellNote
{
    public static string TooFewPerceivers(int perceivers) => perceivers switch
    {
        0 => "no perceiver has a value",
        1 => "only one perceiver has a value",
        _ => $"only {perceivers} perceivers have a value",
    };
}
