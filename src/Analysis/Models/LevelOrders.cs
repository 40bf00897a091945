using System.Text.RegularExpressions;
using Empalign.Analysis.Studies;

namespace Empalign.Analysis.Models;

/// <summary>Reads orders of levels, such as <c>session=pre,post,group=control,"trained, twice"</c>. Each = outside quotes begins a column.</summary>
internal static partial class LevelOrders
{
    /// <summary>By column. Of two orders for one column, the later counts.</summary>
    /// <exception cref="FormulaException">The text has no such form.</exception>
    public static Dictionary<string, List<string>> Parse(string text)
    {
        Dictionary<string, List<string>> orders = [];
        List<string>? levels = null;
        for (var at = 0; at < text.Length;)
        {
            var item = Item().Match(text, at);
            if (item.Groups["column"].Success)
            {
                levels = orders[Unquoted(item.Groups["column"].Value)] = [];
            }

            if (!item.Success || levels is null)
            {
                throw new FormulaException($"it cannot be read from {Phrase.Quote(text[at..])} on. Write a column and its levels, as in session=pre,post.");
            }

            levels.Add(Unquoted(item.Groups["level"].Value));
            at += item.Length;
        }

        return orders;
    }

    private static string Unquoted(string name) =>
        name.Trim() is ['"', .. var inner, '"'] ? inner.Replace("\"\"", "\"", StringComparison.Ordinal) : name.Trim();

    [GeneratedRegex("""\G(?:(?<column>\s*(?:"[^"]*")+\s*|[^",=]+)=)?(?<level>\s*(?:"[^"]*")+\s*|[^",=]+)(?:,|\z)""")]
    private static partial Regex Item();
}
