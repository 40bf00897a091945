using System.Runtime.CompilerServices;
using Empalign.Input.Cells;

namespace Empalign.Input.Flags;

/// <summary>The spellings of "no value": the usual ones, and those of --missing.</summary>
internal sealed class MissingCodes
{
    private readonly HashSet<string> _texts =
        new(StringComparer.OrdinalIgnoreCase) { "", ".", "NA", "N/A", "#N/A", "<NA>", "NaN", "null", "#NULL!", "None" };

    private readonly HashSet<string> _declaredTexts = new(StringComparer.OrdinalIgnoreCase);
    private readonly double[] _numbers;

    public MissingCodes(IEnumerable<string> flags)
    {
        var declared = new List<double>();
        foreach (var code in string.Join(',', flags).Split(',', StringSplitOptions.TrimEntries))
        {
            if (Numeral.TryParse(code, out var numeral))
            {
                declared.Add(numeral.Value);
            }
            else
            {
                _texts.Add(code);
                _declaredTexts.Add(code);
            }
        }

        _numbers = [.. declared];
    }

    /// <summary>Nothing for text with a comma, which --missing would take for two codes.</summary>
    public static Remedy[] Declare(string code) =>
        code.Contains(',') ? [] : [Remedy.Use(FlagName.Missing, code, "If it stands for a missing value")];

    public static bool IsNoGroup(string text) => text is "" or "NA" or "NaN" or "." or "#N/A";

    public bool Contains(string text) => _texts.Contains(text);

    /// <summary>For a category. The usual codes are fewer than for numbers: "none" is a fair name for a diagnosis.</summary>
    public bool ContainsLevel(string text) =>
        IsNoGroup(text) || text is "N/A" or "<NA>" or "#NULL!" || (Numeral.TryParse(text, out var code) ? Contains(code.Value) : _declaredTexts.Contains(text));

    /// <summary>By value, so that -99 also covers -99.0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Contains(double value)
    {
        foreach (var number in _numbers)
        {
            if (number == value)
            {
                return true;
            }
        }

        return false;
    }
}
