using System.Buffers.Binary;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.Json;
using Empalign.Analysis.Methods;
using Empalign.Core.Alignment;

namespace Empalign.Report.Html;

/// <summary>The compact forms that data takes in the page. Page/data.js reads them, and Page/types.d.ts lists what is written.</summary>
internal static class PageJson
{
    private const int FlushBytes = 1 << 16;

    private static ReadOnlySpan<byte> StepLetters => "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123"u8;

    /// <summary>Writes an array: the column names, joined by commas, and then an array of cells for each row.</summary>
    public static void WriteTable<TRow>(this Utf8JsonWriter json, string name, string columns, IEnumerable<TRow> rows, Action<TRow> writeCells)
    {
        json.WriteStartArray(name);
        json.WriteStringValue(columns);
        foreach (var row in rows)
        {
            json.WriteStartArray();
            writeCells(row);
            json.WriteEndArray();
            if (json.BytesPending > FlushBytes)
            {
                json.Flush();
            }
        }

        json.WriteEndArray();
    }

    public static void WriteTexts(this Utf8JsonWriter json, string name, IEnumerable<string> texts) => json.Property(name).Texts(texts);

    /// <summary>Begins a property, whose value is written next.</summary>
    public static Utf8JsonWriter Property(this Utf8JsonWriter json, string name)
    {
        json.WritePropertyName(name);
        return json;
    }

    public static Utf8JsonWriter List<T>(this Utf8JsonWriter json, IEnumerable<T> items, Action<T> write)
    {
        json.WriteStartArray();
        foreach (var item in items)
        {
            write(item);
        }

        json.WriteEndArray();
        return json;
    }

    /// <summary>Writes an array with an object for each item.</summary>
    public static void WriteObjects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeMembers) =>
        json.Property(name).List(items, item =>
        {
            json.WriteStartObject();
            writeMembers(item);
            json.WriteEndObject();
        });

    public static Utf8JsonWriter Texts(this Utf8JsonWriter json, IEnumerable<string> texts) => json.List(texts, json.WriteStringValue);

    public static Utf8JsonWriter Numbers(this Utf8JsonWriter json, params IEnumerable<double?> values) => json.List(values, value => json.Number(value));

    public static Utf8JsonWriter Flag(this Utf8JsonWriter json, bool value)
    {
        json.WriteBooleanValue(value);
        return json;
    }

    public static Utf8JsonWriter Text(this Utf8JsonWriter json, string? text)
    {
        json.WriteStringValue(text);
        return json;
    }

    /// <summary>Writes six significant digits, or null for a value that is missing or not finite.</summary>
    public static Utf8JsonWriter Number(this Utf8JsonWriter json, double? value) => json.Formatted(value, "G6");

    /// <summary>Writes every digit, for counts, times and keys.</summary>
    public static Utf8JsonWriter Exact(this Utf8JsonWriter json, double? value) => json.Formatted(value, "R");

    /// <summary>Writes the cells method and nu.</summary>
    public static Utf8JsonWriter Setting(this Utf8JsonWriter json, AlignmentMethod method, double? nuSeconds) => json.Text(method.Name()).Exact(nuSeconds);

    /// <summary>Writes [lowest, highest, base64], with each value as one of 65,535 levels between the two, and the last level for NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Utf8JsonWriter Series(this Utf8JsonWriter json, ReadOnlySpan<double> values)
    {
        double low = double.PositiveInfinity, high = double.NegativeInfinity;
        foreach (var value in values)
        {
            low = value < low ? value : low;
            high = value > high ? value : high;
        }

        var levels = new byte[2 * values.Length];
        var scale = high > low ? (ushort.MaxValue - 1) / (high - low) : 0;
        for (var i = 0; i < values.Length; i++)
        {
            var level = double.IsNaN(values[i]) ? ushort.MaxValue : (ushort)(((values[i] - low) * scale) + 0.5);
            BinaryPrimitives.WriteUInt16LittleEndian(levels.AsSpan(2 * i), level);
        }

        json.WriteStartArray();
        json.Exact(low).Exact(high).WriteBase64StringValue(levels);
        json.WriteEndArray();
        return json;
    }

    /// <summary>Writes a warp exactly, with letter number 7a + b − 1 of <see cref="StepLetters"/> for each step (a, b).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Utf8JsonWriter Steps(this Utf8JsonWriter json, Warp warp)
    {
        var letters = new byte[warp.Steps.Length];
        for (var i = 0; i < letters.Length; i++)
        {
            letters[i] = StepLetters[(7 * (warp.Steps[i] >> 4)) + (warp.Steps[i] & 15) - 1];
        }

        json.WriteStringValue(letters);
        return json;
    }

    private static Utf8JsonWriter Formatted(this Utf8JsonWriter json, double? value, string format)
    {
        Span<byte> text = stackalloc byte[32];
        if (value is { } number && double.IsFinite(number) && number.TryFormat(text, out var length, format, CultureInfo.InvariantCulture))
        {
            json.WriteRawValue(text[..length], skipInputValidation: true);
        }
        else
        {
            json.WriteNullValue();
        }

        return json;
    }
}
