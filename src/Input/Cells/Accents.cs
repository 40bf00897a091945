using System.Text;
using Empalign.Input.Formats;

namespace Empalign.Input.Cells;

/// <summary>
/// macOS spells the é of a file name as e and a combining accent, and other programs spell it as one character.
/// The runtime's own normalisation does nothing under invariant globalisation, so the European letters are listed here.
/// </summary>
internal static class Accents
{
    private static readonly (char Mark, string Letters, string Composed)[] Table =
    [
        ('\u0300', "AEIOUaeiou", "ÀÈÌÒÙàèìòù"),
        ('\u0301', "AEIOUYaeiouyCcLlNnRrSsZz", "ÁÉÍÓÚÝáéíóúýĆćĹĺŃńŔŕŚśŹź"),
        ('\u0302', "AEIOUaeiouCcGgHhJjSsWwYy", "ÂÊÎÔÛâêîôûĈĉĜĝĤĥĴĵŜŝŴŵŶŷ"),
        ('\u0303', "ANOanoIiUu", "ÃÑÕãñõĨĩŨũ"),
        ('\u0304', "AaEeIiOoUu", "ĀāĒēĪīŌōŪū"),
        ('\u0306', "AaEeGgIiOoUuИи", "ĂăĔĕĞğĬĭŎŏŬŭЙй"),
        ('\u0307', "CcEeGgIZz", "ĊċĖėĠġİŻż"),
        ('\u0308', "AEIOUaeiouyYЕе", "ÄËÏÖÜäëïöüÿŸЁё"),
        ('\u030a', "AaUu", "ÅåŮů"),
        ('\u030b', "OoUu", "ŐőŰű"),
        ('\u030c', "CcDdEeLlNnRrSsTtZz", "ČčĎďĚěĽľŇňŘřŠšŤťŽž"),
        ('\u0326', "SsTt", "ȘșȚț"),
        ('\u0327', "CcGgKkLlNnRrSsTt", "ÇçĢģĶķĻļŅņŖŗŞşŢţ"),
        ('\u0328', "AaEeIiUu", "ĄąĘęĮįŲų"),
    ];

    public static string Compose(string text)
    {
        if (!text.AsSpan().ContainsAnyInRange('\u0300', '\u0328'))
        {
            return text;
        }

        var composed = new StringBuilder();
        foreach (var character in text)
        {
            var row = Array.Find(Table, entry => entry.Mark == character);
            if (composed.Length > 0 && row.Letters?.IndexOf(composed[^1]) is >= 0 and var index)
            {
                composed[^1] = row.Composed[index];
            }
            else
            {
                composed.Append(character);
            }
        }

        return composed.ToString();
    }
}
