namespace Empalign.Analysis.Studies;

/// <summary>A file that a run read, for the record.</summary>
/// <param name="Role">targets, perceivers, covariates or stimuli.</param>
/// <param name="Path">As the user gave it.</param>
/// <param name="Sha256">The hash of its bytes, in lower-case hexadecimal.</param>
internal sealed record InputFile(string Role, string Path, string Sha256);
