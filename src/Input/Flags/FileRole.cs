using Empalign.Input.Cells;

namespace Empalign.Input.Flags;

/// <summary>What a file is read for, in the words that flags, messages and run.json use.</summary>
internal static class FileRole
{
    public const string Targets = "targets";
    public const string Perceivers = "perceivers";
    public const string Covariates = "covariates";
    public const string Stimuli = "stimuli";

    public static IReadOnlyList<string> All { get; } = [Targets, Perceivers, Covariates, Stimuli];

    public static bool IsKnown(string word) => All.Contains(word);

    public static bool HoldsRatings(string role) => role is Targets or Perceivers;

    /// <summary>The names that the curves of the targets or of the perceivers can have.</summary>
    public static ColumnRole[] NameRoles(string role) => role == Targets ? [ColumnRole.Stimulus] : CurveLabel.Roles;

    /// <inheritdoc cref="CurveLabel.UsualRoles"/>
    public static ColumnRole[] UsualNameRoles(string role) => role == Targets ? [ColumnRole.Stimulus] : CurveLabel.UsualRoles;

    /// <summary>The roles that the columns of a covariates or stimuli file can have.</summary>
    public static ColumnRole[] TraitRoles(string role) => role switch
    {
        Covariates => [ColumnRole.Perceiver],
        Stimuli => [ColumnRole.Stimulus, ColumnRole.Group],
        _ => [],
    };
}
