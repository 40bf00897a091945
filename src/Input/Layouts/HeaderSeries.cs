using Empalign.Input.Cells;

namespace Empalign.Input.Layouts;

/// <summary>Headers that are one rising run of numbers: 0, 2, 4 or 0:00, 0:02 or t1, t2, t3.</summary>
/// <param name="Columns">From the first of the run to the last.</param>
/// <param name="Prefix">The letters before each number.</param>
/// <param name="Numbers">Those that fit the run.</param>
internal sealed record HeaderSeries(List<int> Columns, string Prefix, List<double> Numbers)
{
    private const int Shortest = 3;

    /// <summary>Whether they go 1, 2, 3 or 0, 1, 2, and so may count samples rather than seconds.</summary>
    public bool IsConsecutive => Numbers[0] is 0 or 1 && Numbers.Index().All(number => number.Item == Numbers[0] + number.Index);

    /// <summary>R puts an X before a header that is a number.</summary>
    public bool PrefixMeansTime => HeaderWords.Key(Prefix) is "" or "x" or "t" or "time" || HeaderWords.SecondsPerUnit(Prefix) is not null;

    public static HeaderSeries? Find(string[] labels)
    {
        var numbered = labels.Index().Select(label => (Column: label.Index, Parts: Split(label.Item))).Where(label => label.Parts is not null).ToList();
        if (numbered.Count < Shortest)
        {
            return null;
        }

        var run = numbered.GroupBy(label => label.Parts!.Value.Prefix).MaxBy(group => group.Count())!.ToList();
        var numbers = run.ConvertAll(label => label.Parts!.Value.Number);
        var columns = Enumerable.Range(run[0].Column, run[^1].Column - run[0].Column + 1).ToList();

        // A few faults in a long run are reported as such later, rather than hiding the layout.
        var faults = numbers.Zip(numbers.Skip(1)).Count(pair => pair.First >= pair.Second) + columns.Count - run.Count;
        return run.Count >= Shortest && faults <= run.Count / 10 ? new(columns, run[0].Parts!.Value.Prefix, numbers) : null;
    }

    private static (string Prefix, double Number)? Split(string label)
    {
        var start = TimeSyntax.IsNumberOrTime(label) ? 0 : label.AsSpan().IndexOfAnyInRange('0', '9');
        var rest = start < 0 ? "" : label[start..];
        return Numeral.TryParse(rest, out var numeral) || TimeSyntax.TryParseWithUnit(rest, out numeral, out _) ? (label[..start], numeral.Value)
            : TimeSyntax.TryParseClock(rest, out var seconds) ? (label[..start], seconds)
            : null;
    }
}
