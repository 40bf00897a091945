namespace Empalign.Input.Flags;

/// <summary>What a file is read for, in the words that flags, messages and run.json use.</summary>
internal static class FileRole
{
    public const string Targets = "targets";
    public const string Perceivers = "perceivers";
    public const string Covariates = "covariates";
    public const string Stimuli = "stimuli";

    public static bool IsKnown(string word) => word is Targets or Perceivers or Covariates or Stimuli;
}
