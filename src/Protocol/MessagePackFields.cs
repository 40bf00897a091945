using System.Buffers;
using System.Runtime.CompilerServices;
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

    public static void WriteNumbers<T>(ref this MessagePackWriter writer, T[] values)
        where T : struct => writer.Write(MemoryMarshal.AsBytes(values.AsSpan()));

    public static T[] ReadNumbers<T>(ref this MessagePackReader reader)
        where T : struct
    {
        var bytes = reader.ReadBytes().GetValueOrDefault();
        var values = new T[bytes.Length / Unsafe.SizeOf<T>()];
        bytes.CopyTo(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }

    public static byte[] ReadByteArray(ref this MessagePackReader reader) => reader.ReadBytes()?.ToArray() ?? [];

    public static string ReadText(ref this MessagePackReader reader) => reader.ReadString() ?? "";
}
