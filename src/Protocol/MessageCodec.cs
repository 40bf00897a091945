using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MessagePack;

namespace Empalign.Protocol;

/// <summary>Messages as bytes: a tag from a closed list, then fixed fields. Nothing on the wire names a type.</summary>
internal static class MessageCodec
{
    // Enlist and Rejected keep their tags and first fields in every version, so that a mismatch can always be explained.
    private static readonly string[] KindsByTag =
    [
        nameof(Enlist), nameof(Rejected), nameof(Welcomed), nameof(Compute), nameof(Computed), nameof(ComputeFailed),
        nameof(Resigned), nameof(Dismissed), nameof(RunFinished), nameof(Heartbeat),
    ];

    public static ReadOnlyMemory<byte> Encode(Message message)
    {
        var buffer = new ArrayBufferWriter<byte>();
        var writer = new MessagePackWriter(buffer);
        writer.Write((byte)Array.IndexOf(KindsByTag, message.GetType().Name));
        switch (message)
        {
            case Enlist enlist:
                writer.Write(enlist.Version);
                writer.Write(enlist.Name);
                writer.Write(enlist.Threads);
                break;
            case Rejected rejected:
                writer.Write(rejected.Reason);
                break;
            case Compute compute:
                writer.Write(compute.Batch);
                writer.Write(compute.Isolated);
                writer.Write(compute.Limit.Ticks);
                break;
            case Computed computed:
                writer.Write(computed.Jobs);
                writer.Write(computed.Results);
                break;
            case ComputeFailed failed:
                writer.Write(failed.Jobs);
                writer.Write(failed.Reason);
                writer.Write((byte)failed.Cause);
                break;
        }

        writer.Flush();
        return buffer.WrittenMemory;
    }

    public static Message Decode(ReadOnlyMemory<byte> bytes)
    {
        var reader = new MessagePackReader(bytes);
        var tag = reader.ReadByte();
        return KindsByTag.ElementAtOrDefault(tag) switch
        {
            nameof(Enlist) => new Enlist(reader.ReadText(), reader.ReadText(), reader.ReadInt32()),
            nameof(Rejected) => new Rejected(reader.ReadText()),
            nameof(Welcomed) => new Welcomed(),
            nameof(Compute) => new Compute(reader.ReadBatch(), reader.ReadBoolean(), new TimeSpan(reader.ReadInt64())),
            nameof(Computed) => new Computed(reader.ReadJobs(), reader.ReadNumbers<byte>()),
            nameof(ComputeFailed) => new ComputeFailed(reader.ReadJobs(), reader.ReadText(), (FailureCause)reader.ReadByte()),
            nameof(Resigned) => new Resigned(),
            nameof(Dismissed) => new Dismissed(),
            nameof(RunFinished) => new RunFinished(),
            nameof(Heartbeat) => new Heartbeat(),
            _ => throw new InvalidDataException($"A message has the unknown tag {tag}."),
        };
    }
}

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

    public static string ReadText(ref this MessagePackReader reader) => reader.ReadString() ?? "";
}
