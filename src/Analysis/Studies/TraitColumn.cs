namespace Empalign.Analysis.Studies;

/// <summary>A category of perceivers or of stimuli, with the level of each by its name in the study. One whose level is missing has no entry.</summary>
internal sealed record TraitColumn(string Name, IReadOnlyDictionary<string, string> ByName);
