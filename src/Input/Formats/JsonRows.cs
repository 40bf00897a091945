using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using System.Text.Unicode;

namespace Empalign.Input.Formats;

/// <summary>
/// JSON as a table: row 0 has the keys, and each object is a row. An inner object's keys become columns such as <c>meta.id</c>,
/// and an array stays one cell, as in the CSV that the same experiment would save.
/// The stream is UTF-8. New keys are added to those that it is given, so one whole reading completes them.
/// </summary>
internal sealed class JsonRows(string path, Stream stream, OrderedDictionary<string, int> keys) : RowReader
{
    private readonly JsonRecords _records = new(path, stream);
    private readonly ArrayBufferWriter<byte> _text = new();
    private readonly (Range Text, bool IsNumber)[] _cells = new (Range, bool)[InputLimits.JsonKeys];

    /// <summary>For each place in an object, the key that stood there last. Most objects repeat the keys of the one before.</summary>
    private readonly List<Key> _recentKeys = [];

    private long _number = -1;
    private int _keyCount;

    public override long Number => _number;

    public override int Count => keys.Count;

    [MethodImpl(HotPath.Optimised)]
    public override bool Read()
    {
        _text.ResetWrittenCount();
        Array.Clear(_cells, 0, keys.Count);
        if (++_number == 0)
        {
            foreach (var (key, column) in keys)
            {
                _cells[column] = (Append(Encoding.UTF8.GetBytes(key)), false);
            }

            return true;
        }

        var record = _records.Next();
        if (record.IsEmpty)
        {
            return false;
        }

        var reader = new Utf8JsonReader(record, JsonRecords.Options);
        reader.Read();
        _keyCount = 0;
        ReadObject(ref reader, record, prefix: "");
        return true;
    }

    [MethodImpl(HotPath.Optimised)]
    public override ReadOnlySpan<byte> Bytes(int column) => column < keys.Count ? _text.WrittenSpan[_cells[column].Text] : [];

    public override bool IsStoredNumber(int column) => column < keys.Count && _cells[column].IsNumber;

    public override void Dispose() => _records.Dispose();

    [MethodImpl(HotPath.Optimised)]
    private void ReadObject(ref Utf8JsonReader reader, ReadOnlySpan<byte> record, string prefix)
    {
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var key = KeyOf(ref reader, prefix);
            reader.Read();
            if (reader.TokenType == JsonTokenType.StartObject)
            {
                ReadObject(ref reader, record, key.Text + ".");
                continue;
            }

            var (start, token) = ((int)reader.TokenStartIndex, reader.TokenType);
            reader.Skip();
            var text = token switch
            {
                JsonTokenType.Null => default,
                JsonTokenType.String => Append(Unescaped(ref reader)),
                _ => Append(record[start..(int)reader.BytesConsumed]),
            };
            _cells[key.Column ??= ColumnOf(key.Text)] = (text, token == JsonTokenType.Number);
        }
    }

    /// <summary>Text that is no valid Unicode is left as it is, and is then read as any other file's would be.</summary>
    private static ReadOnlySpan<byte> Unescaped(scoped ref Utf8JsonReader reader)
    {
        if (!reader.ValueIsEscaped || !Utf8.IsValid(reader.ValueSpan))
        {
            return reader.ValueSpan;
        }

        try
        {
            var text = new byte[reader.ValueSpan.Length];
            return text.AsSpan(0, reader.CopyString(text));
        }
        catch (InvalidOperationException)
        {
            return reader.ValueSpan;
        }
    }

    [MethodImpl(HotPath.Optimised)]
    private Key KeyOf(ref Utf8JsonReader reader, string prefix)
    {
        var place = Math.Min(_keyCount++, InputLimits.JsonKeys);
        if (place < _recentKeys.Count && _recentKeys[place] is var recent && recent.Prefix == prefix && reader.ValueSpan.SequenceEqual(recent.Name))
        {
            return recent;
        }

        if (reader.ValueSpan.Length > InputLimits.NameLength)
        {
            throw new UnreadableException($"{path}, record {_number}", InputLimits.NameTooLong);
        }

        var key = new Key(prefix, reader.ValueSpan.ToArray(), prefix + Encoding.UTF8.GetString(Unescaped(ref reader)));
        CollectionsMarshal.SetCount(_recentKeys, Math.Max(_recentKeys.Count, place + 1));
        return _recentKeys[place] = key;
    }

    private int ColumnOf(string key)
    {
        if (keys.TryGetValue(key, out var column))
        {
            return column;
        }

        if (keys.Count == InputLimits.JsonKeys)
        {
            throw new UnreadableException(path, $"its objects have more than the limit of {InputLimits.JsonKeys} different keys. {JsonRecords.Shapes}");
        }

        return keys[key] = keys.Count;
    }

    [MethodImpl(HotPath.Optimised)]
    private Range Append(ReadOnlySpan<byte> bytes)
    {
        _text.Write(bytes);
        return (_text.WrittenCount - bytes.Length).._text.WrittenCount;
    }

    /// <summary>A key as the file spells it, and as it heads a column. One that holds an object has no column.</summary>
    private sealed record Key(string Prefix, byte[] Name, string Text)
    {
        public int? Column { get; set; }
    }
}

/// <summary>Streams the objects of JSON or JSON Lines that no other object holds, one at a time.</summary>
internal sealed class JsonRecords(string path, Stream stream) : IDisposable
{
    public const string Shapes = "JSON is read as an array, or as lines, of objects: each is one sample, or one trial that holds its series in lists.";

    public static readonly JsonReaderOptions Options = new()
    {
        AllowMultipleValues = true,
        AllowTrailingCommas = true,
        MaxDepth = InputLimits.JsonDepth,
    };

    private JsonReaderState _state = new(Options);
    private byte[] _buffer = new byte[64 << 10];
    private int _start;
    private int _end;
    private bool _isAtEnd;
    private bool _hasBegun;

    /// <summary>The bytes of the next object, valid until the next call. Empty at the end.</summary>
    public ReadOnlySpan<byte> Next()
    {
        try
        {
            Range record;
            while (!TryFind(out record))
            {
                if (_isAtEnd)
                {
                    return [];
                }

                Refill();
            }

            return _buffer.AsSpan(record);
        }
        catch (JsonException error)
        {
            var place = $"{path}, line {error.LineNumber + 1}, byte {error.BytePositionInLine + 1}";
            var advice = error.Message is ['\'', 'N', '\'', ..] ? " Python writes NaN for a missing value, which is no JSON. Replace it with null." : "";
            throw new UnreadableException(place, $"the JSON cannot be read. {error.Message.Split(" LineNumber:")[0]}{advice}");
        }
    }

    public void Dispose() => stream.Dispose();

    /// <summary>Moves past the next object if the buffer holds all of it, and otherwise up to it.</summary>
    private bool TryFind(out Range record)
    {
        record = default;
        var origin = _start;
        var reader = new Utf8JsonReader(_buffer.AsSpan(_start.._end), _isAtEnd, _state);
        while (reader.Read())
        {
            var (token, first) = (reader.TokenType, origin + (int)reader.TokenStartIndex);
            if (token is not (JsonTokenType.StartObject or JsonTokenType.StartArray or JsonTokenType.EndArray or JsonTokenType.Null))
            {
                var found = token == JsonTokenType.Number ? "numbers" : "values";
                throw new UnreadableException(path, $"it is JSON with {found} that stand in no object, so nothing names them. {Shapes}");
            }

            if (token == JsonTokenType.StartObject && !reader.TrySkip())
            {
                return false;
            }

            (_start, _state) = (origin + (int)reader.BytesConsumed, reader.CurrentState);
            if (token == JsonTokenType.StartObject)
            {
                record = first.._start;
                return true;
            }
        }

        return false;
    }

    private void Refill()
    {
        var pending = _end - _start;
        if (pending >= InputLimits.RowBytes)
        {
            throw new UnreadableException(path, $"an object or a string in it is longer than the limit of {InputLimits.RowBytes >> 20} MB. {Shapes}");
        }

        // With half the buffer free, an object is scanned again only as often as the buffer doubles.
        var buffer = 2 * pending > _buffer.Length && _buffer.Length < InputLimits.RowBytes ? new byte[2 * _buffer.Length] : _buffer;
        Array.Copy(_buffer, _start, buffer, 0, pending);
        var count = stream.ReadAtLeast(buffer.AsSpan(pending), buffer.Length - pending, throwOnEndOfStream: false);
        (_buffer, _start, _end, _isAtEnd) = (buffer, 0, pending + count, pending + count < buffer.Length);
        if (!_hasBegun && buffer.AsSpan(0, _end).StartsWith(Encoding.UTF8.Preamble))
        {
            _start = Encoding.UTF8.Preamble.Length;
        }

        _hasBegun = true;
    }
}
