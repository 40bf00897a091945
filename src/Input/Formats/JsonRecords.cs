using System.Text;
using System.Text.Json;

namespace Empalign.Input.Formats;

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
