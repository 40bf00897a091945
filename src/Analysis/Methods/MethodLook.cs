namespace Empalign.Analysis.Methods;

/// <summary>How a method appears in every figure.</summary>
/// <param name="Label">Its name in legends and headings.</param>
/// <param name="Colour">As #rrggbb.</param>
/// <param name="Symbol">Its marker, by plotly's name for it.</param>
internal sealed record MethodLook(string Label, string Colour, string Symbol);
