namespace Empalign.Analysis.Studies;

/// <summary>A numeric trait of perceivers. A perceiver whose value is missing has no entry.</summary>
internal sealed record Covariate(string Name, IReadOnlyDictionary<string, double> ByPerceiver);
