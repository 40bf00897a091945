using System.Buffers;
using System.Runtime.InteropServices;
using MessagePack;

namespace Empalign.Protocol;

/// <summary>The kinds of field that the codecs share. Arrays of numbers travel as raw little-endian bytes.</summary>
internal static class MessagePackFields
{
    public static void WriteEach(ref this MessagePackWriter writer, params ReadOnlySpan<double> values)
    {
        foreach (var value in values)
        {
            writer.Write(value);
        }
    }

    public static void WriteOptional(ref this MessagePackWriter writer, double? value)
    {
        if (value is { } present)
        {
            writer.Write(present);
        }
        else
        {
            writer.WriteNil();
        }
    }

    public static double? ReadOptionalDouble(ref this MessagePackReader reader) => reader.TryReadNil() ? null : reader.ReadDouble();

    public static void WriteDoubles(ref this MessagePackWriter writer, double[] values) => writer.Write(MemoryMarshal.AsBytes(values.AsSpan()));

    public static double[] ReadDoubles(ref this MessagePackReader reader)
    {
        var bytes = reader.ReadBytes().GetValueOrDefault();
        var values = new double[bytes.Length / sizeof(double)];
        bytes.CopyTo(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }

    public static byte[] ReadByteArray(ref this MessagePackReader reader) => reader.ReadBytes()?.ToArray() ?? [];

    public static string ReadText(ref this MessagePackReader reader) => reader.ReadString() ?? "";
}
