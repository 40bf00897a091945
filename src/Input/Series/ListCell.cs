using System.Buffers;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using Empalign.Input.Cells;

namespace Empalign.Input.Series;

/// <summary>
/// A cell that holds a list as JSON, Python or NumPy writes it: of plain values, of tuples, or of records. Each field of its
/// items is a series of its own: "" for plain values, "1" and "2" for pairs, and the keys of records.
/// A bare list is numbers and commas alone, as JavaScript turns an array into text and older jsPsych saves it.
/// </summary>
internal sealed class ListCell
{
    /// <summary>With fewer values, a bare list could be one number with separators of thousands.</summary>
    public const int SureBareCount = 8;

    public const string Mixed = "the list mixes plain numbers with pairs or records, so it is unclear which are ratings. Give every sample the same shape.";

    private const int MostFields = 64;

    private static readonly SearchValues<byte> BareText = SearchValues.Create("0123456789,.+-eE Na"u8);
    private static readonly SearchValues<byte> WordEnds = SearchValues.Create(", \t\r\n[](){}"u8);
    private static readonly SearchValues<byte> KeyEnds = SearchValues.Create(":, \t\r\n[](){}"u8);

    private readonly byte[] _text;
    private readonly List<Field> _fields = [];
    private int _at;
    private bool _hasHole;

    private ListCell(byte[] text) => _text = text;

    public int Count { get; private set; }

    /// <summary>Why the rest of it could not be read, or null.</summary>
    public string? Fault { get; private set; }

    /// <summary>Whether its items hold lists or records of their own, so that they are no samples.</summary>
    public bool IsNested { get; private set; }

    public bool IsBare { get; private init; }

    public bool IsMixed => _fields.Count > 1 && HasNumber(FieldOf(""));

    /// <summary>Whether a bracket opens after the list has closed.</summary>
    public bool IsFollowed => !IsNested && _text.AsSpan(_at).ContainsAny("[({"u8);

    public IEnumerable<string> Keys => _fields.Select(entry => entry.Key);

    private static string TooLong => $"the list has more than the limit of {InputLimits.ListValues / 1_000_000} million values.";

    private byte Current => _at < _text.Length ? _text[_at] : default;

    public static bool CouldBeOne(ReadOnlySpan<byte> cell) => cell.TrimStart((byte)' ') is [(byte)'[' or (byte)'(', _, ..] || cell.StartsWith("array(["u8);

    public static bool IsBareOne(ReadOnlySpan<byte> cell, int fewestValues) =>
        !cell.ContainsAnyExcept(BareText) && cell.Count((byte)',') >= fewestValues - 1 && cell.ContainsAnyInRange((byte)'0', (byte)'9');

    /// <summary>Null if the cell does not open as a list, and is no bare list of so many values.</summary>
    public static ListCell? Parse(ReadOnlySpan<byte> cell, int fewestBareValues = SureBareCount)
    {
        if (IsBareOne(cell, fewestBareValues))
        {
            // The start of one that is too long shows what kind of list it is.
            var isTooLong = cell.Count((byte)',') >= InputLimits.ListValues;
            var bare = new ListCell(cell[..(isTooLong ? InputLimits.CellBytes : cell.Length)].ToArray()) { IsBare = true, Fault = isTooLong ? TooLong : null };
            bare.ReadBareItems();
            return bare;
        }

        if (!CouldBeOne(cell))
        {
            return null;
        }

        var list = new ListCell(cell[(cell[0] == 'a' ? "array([".Length : cell.IndexOfAny("[("u8) + 1)..].ToArray());
        list.ReadItems();
        return list;
    }

    /// <summary>-1 if no item has the field.</summary>
    public int FieldOf(string key) => _fields.FindIndex(entry => entry.Key == key);

    /// <summary>Without its quotes. Empty where the item lacks the field.</summary>
    [MethodImpl(HotPath.Optimised)]
    public ReadOnlySpan<byte> Value(int field, int item) => field >= 0 && item < _fields[field].Values.Count ? _text.AsSpan(_fields[field].Values[item]) : [];

    public bool HasNumber(int field) => field >= 0 && Enumerable.Range(0, Count).Any(item => Numeral.TryParsePlain(Value(field, item), out _));

    /// <summary>JavaScript writes nothing for a missing value.</summary>
    private void ReadBareItems()
    {
        for (; _at <= _text.Length; _at++)
        {
            var end = Array.IndexOf(_text, (byte)',', _at) is >= 0 and var comma ? comma : _text.Length;
            var value = Ascii.Trim(_text.AsSpan(_at..end)).GetOffsetAndLength(end - _at);
            Store([], (_at + value.Offset)..(_at + value.Offset + value.Length));
            (Count, _at) = (Count + 1, end);
        }

        _at = _text.Length;
    }

    private void ReadItems()
    {
        while (Fault is null && !IsNested && HasMore())
        {
            if (Current is (byte)'[' or (byte)'(' or (byte)'{')
            {
                ReadFields(areNamed: _text[_at++] == '{');
            }
            else
            {
                Store([], ReadValue(WordEnds));
            }

            if ((long)++Count * Math.Max(1, _fields.Count) > InputLimits.ListValues)
            {
                Fault = TooLong;
            }
        }

        if (_hasHole)
        {
            Fault ??= "the list has a comma with no value before it. Write null or None for a missing value.";
        }

        // Lists that follow each other in one cell may be tries, and the first must not pass for the whole.
        if (Fault is null && IsFollowed)
        {
            Fault = "another list follows the first in this cell.";
        }
    }

    private void ReadFields(bool areNamed)
    {
        Span<byte> position = stackalloc byte[12];
        for (var number = 1; Fault is null && !IsNested && HasMore(); number++)
        {
            number.TryFormat(position, out var length, provider: CultureInfo.InvariantCulture);
            var key = areNamed ? _text.AsSpan(ReadValue(KeyEnds)) : position[..length];
            while (areNamed && Current is (byte)':' or (byte)' ' or (byte)'\t' or (byte)'\r' or (byte)'\n')
            {
                _at++;
            }

            IsNested = Current is (byte)'[' or (byte)'(' or (byte)'{';
            Store(key, ReadValue(WordEnds));
        }
    }

    /// <summary>Moves to the next item, or past the closing bracket.</summary>
    [MethodImpl(HotPath.Optimised)]
    private bool HasMore()
    {
        var mostCommas = _at == 0 || _text[_at - 1] is (byte)'[' or (byte)'(' or (byte)'{' ? 0 : 1;
        for (var commas = 0; Current is (byte)',' or (byte)' ' or (byte)'\t' or (byte)'\r' or (byte)'\n'; _at++)
        {
            _hasHole |= Current == ',' && ++commas > mostCommas;
        }

        if (_at >= _text.Length)
        {
            Fault = "the list is never closed, so it was cut short. Excel does that to a cell of over 32,767 characters.";
            return false;
        }

        var isClosed = Current is (byte)']' or (byte)')' or (byte)'}';
        _at += isClosed ? 1 : 0;
        return !isClosed;
    }

    private Range ReadValue(SearchValues<byte> ends)
    {
        var start = _at;
        if (Current is (byte)'"' or (byte)'\'')
        {
            for (_at++; _at < _text.Length && Current != _text[start]; _at++)
            {
                _at += Current == '\\' ? 1 : 0;
            }

            var end = Math.Min(_at, _text.Length);
            _at = Math.Min(_at + 1, _text.Length);
            return (start + 1)..end;
        }

        _at = _text.AsSpan(start).IndexOfAny(ends) is >= 0 and var length ? start + length : _text.Length;

        // NumPy 2 writes np.float64(0.5).
        if (Current == '(' && _text.AsSpan(start).StartsWith("np."u8) && _text.AsSpan(_at).IndexOf((byte)')') is > 0 and var close)
        {
            var inner = (_at + 1)..(_at + close);
            _at += close + 1;
            return inner;
        }

        return start.._at;
    }

    [MethodImpl(HotPath.Optimised)]
    private void Store(scoped ReadOnlySpan<byte> key, Range value)
    {
        var field = 0;
        while (field < _fields.Count && !key.SequenceEqual(_fields[field].Spelling))
        {
            field++;
        }

        if (field == MostFields)
        {
            IsNested = true;
            return;
        }

        if (field == _fields.Count)
        {
            _fields.Add(new(Encoding.UTF8.GetString(key), key.ToArray(), []));
        }

        var values = _fields[field].Values;
        while (values.Count <= Count)
        {
            values.Add(default);
        }

        values[Count] = value;
    }

    private sealed record Field(string Key, byte[] Spelling, List<Range> Values);
}
