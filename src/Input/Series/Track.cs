using Empalign.Input.Cells;
using Empalign.Input.Flags;

namespace Empalign.Input.Series;

/// <summary>One field of the lists in one column, and what the first trials show of it.</summary>
/// <param name="column">In the file.</param>
/// <param name="header">That column's.</param>
/// <param name="key">As in <see cref="ListCell"/>.</param>
internal sealed class Track(int column, string header, string key)
{
    private const int FewestFlattenedValues = 24;

    private readonly Dictionary<int, int> _countByTrial = [];
    private long _values;
    private long _ups;
    private long _downs;
    private bool? _isFlattened;

    public int Column => column;

    public string Header => header;

    public string Key => key;

    /// <summary>What --columns calls it: <c>ratings</c>, <c>history.2</c> or <c>samples.value</c>.</summary>
    public string Label => key.Length == 0 ? header : $"{header}.{key}";

    public bool IsInTuple => key is [>= '1' and <= '9', ..];

    /// <summary>The name that says most about it.</summary>
    public string Name => key.Length == 0 || IsInTuple ? header : key;

    public int LongestCount { get; private set; }

    public long NumberCount { get; private set; }

    /// <summary>The first row whose list mixes plain numbers with tuples or records.</summary>
    public long? MixedRow { get; private set; }

    /// <summary>Whether some list of it has no brackets.</summary>
    public bool IsBare { get; private set; }

    /// <summary>Whether all its long bare lists look like tuples, times included, that have lost their brackets.</summary>
    public bool IsFlattened => _isFlattened == true;

    public bool IsNumeric => NumberCount > 0 && 2 * NumberCount >= _values;

    /// <summary>As times do. A rating mostly stays, or falls as often.</summary>
    public bool Rises => _ups > 10 * _downs && 4 * _ups > NumberCount;

    public bool IsClock => IsNamedAsTime && Rises;

    public bool CouldBeRatings => IsNumeric && LongestCount > 1 && !(Rises && HeaderWords.IsCounter(Name));

    public bool IsNamedAsTime => HeaderWords.MentionsTime(Name);

    public bool IsNamedAsRating => !IsNamedAsTime && HeaderWords.MentionsRating(Name);

    public bool Fits(ColumnChoice choice) => new[] { Label, header, key }.Any(name => TrialScan.Fits(choice, name, column));

    /// <summary>Whether the two are equally long in trials that hold a third or more of the other's items.</summary>
    public bool RunsBeside(Track other)
    {
        var matched = other._countByTrial.Where(entry => _countByTrial.GetValueOrDefault(entry.Key) == entry.Value).Sum(entry => entry.Value);
        return other != this && 3 * matched >= other._countByTrial.Values.Sum();
    }

    public void Add(int trial, long row, ListCell list, MissingCodes missing)
    {
        var (field, last) = (list.FieldOf(key), double.NaN);
        (_countByTrial[trial], LongestCount) = (list.Count, Math.Max(LongestCount, list.Count));
        IsBare |= list.IsBare;
        MixedRow ??= list.IsMixed ? row : null;
        if (list is { IsBare: true, Count: >= FewestFlattenedValues })
        {
            _isFlattened = _isFlattened != false && HasTimesBetweenRatings(list);
        }

        for (var item = 0; item < list.Count; item++)
        {
            var bytes = list.Value(field, item);
            if (!Numeral.TryParsePlain(bytes, out var numeral))
            {
                _values += bytes.Length < 20 && missing.Contains(System.Text.Encoding.UTF8.GetString(bytes)) ? 0 : 1;
                continue;
            }

            (_values, NumberCount) = (_values + 1, NumberCount + 1);
            _ups += numeral.Value > last ? 1 : 0;
            _downs += numeral.Value < last ? 1 : 0;
            last = numeral.Value;
        }
    }

    private static bool HasTimesBetweenRatings(ListCell list)
    {
        const int LongestTuple = 4;
        var values = Enumerable.Range(0, list.Count).Select(item => Numeral.TryParsePlain(list.Value(0, item), out var numeral) ? numeral.Value : 0).ToList();
        var sizes = Enumerable.Range(2, LongestTuple - 1);
        return !values.SequenceEqual(values.Order()) && sizes.Any(size => Enumerable.Range(0, size).Any(at => Climbs(size, at)));

        bool Climbs(int size, int at) => Enumerable.Range(1, (values.Count / size) - 1).All(i => values[(i * size) + at] > values[((i - 1) * size) + at]);
    }
}
