using Empalign.Input.Cells;

namespace Empalign.Input.Headers;

/// <summary>Headers that are one rising run of numbers: 0, 2, 4 or 0:00, 0:02 or t1, t2, t3 or sample_500ms, sample_1000ms.</summary>
/// <param name="Columns">From the first of the run to the last.</param>
/// <param name="Prefix">The letters before each number.</param>
/// <param name="Numbers">Those that fit the run.</param>
/// <param name="HasUnit">Whether each has its unit of time or is a clock time.</param>
internal sealed record HeaderSeries(List<int> Columns, string Prefix, List<double> Numbers, bool HasUnit)
{
    private const int Shortest = 3;

    /// <summary>Whether they go 1, 2, 3 or 0, 1, 2 with no unit, and so may count samples rather than seconds.</summary>
    public bool CountsSamples => !HasUnit && Numbers[0] is 0 or 1 && Numbers.Index().All(number => number.Item == Numbers[0] + number.Index);

    /// <summary>Whether the numbers can be times. R puts an X before a header that is a number.</summary>
    public bool MeansTime => HasUnit || HeaderWords.Key(Prefix) is "" or "x" or "t" or "time" || HeaderWords.SecondsPerUnit(Prefix) is not null;

    public static HeaderSeries? Find(string[] labels)
    {
        var numbered = labels.Select(Split).OfType<NumberedLabel>().ToList();
        if (numbered.Count < Shortest)
        {
            return null;
        }

        var run = numbered.GroupBy(label => label.Prefix).MaxBy(group => group.Count())!.ToList();
        var numbers = run.ConvertAll(label => label.Number);
        var columns = Enumerable.Range(run[0].Column, run[^1].Column - run[0].Column + 1).ToList();

        // A few faults in a long run are reported as such later, rather than hiding the layout.
        var faults = numbers.Zip(numbers.Skip(1)).Count(pair => pair.First >= pair.Second) + columns.Count - run.Count;
        if (run.Count < Shortest || faults > run.Count / 10)
        {
            return null;
        }

        return new(columns, run[0].Prefix, numbers, HasUnit: run.Skip(1).All(label => label.HasUnit));
    }

    private static NumberedLabel? Split(string label, int column)
    {
        var start = TimeSyntax.IsNumberOrTime(label) ? 0 : label.AsSpan().IndexOfAnyInRange('0', '9');
        if (start < 0)
        {
            return null;
        }

        var (prefix, rest) = (label[..start], label[start..]);
        if (Numeral.TryParse(rest, out var numeral))
        {
            return new(column, prefix, numeral.Value, HasUnit: false);
        }

        if (TimeSyntax.TryParseWithUnit(rest, out numeral, out _))
        {
            return new(column, prefix, numeral.Value, HasUnit: true);
        }

        return TimeSyntax.TryParseClock(rest, out var seconds) ? new(column, prefix, seconds, HasUnit: true) : null;
    }

    private sealed record NumberedLabel(int Column, string Prefix, double Number, bool HasUnit);
}
