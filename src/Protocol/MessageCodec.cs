using System.Buffers;
using MessagePack;

namespace Empalign.Protocol;

/// <summary>Messages as bytes: a tag from a closed list, then fixed fields. Nothing on the wire names a type.</summary>
internal static class MessageCodec
{
    // Enlist and Rejected keep their tags and first fields in every version, so that a mismatch can always be explained.
    private enum Tag : byte { Enlist, Rejected, Welcomed, Compute, Computed, ComputeFailed, Resigned, Dismissed, RunFinished, Heartbeat }

    public static ReadOnlyMemory<byte> Encode(Message message)
    {
        var buffer = new ArrayBufferWriter<byte>();
        var writer = new MessagePackWriter(buffer);
        writer.Write((byte)TagOf(message));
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
        return (Tag)reader.ReadByte() switch
        {
            Tag.Enlist => new Enlist(reader.ReadText(), reader.ReadText(), reader.ReadInt32()),
            Tag.Rejected => new Rejected(reader.ReadText()),
            Tag.Welcomed => new Welcomed(),
            Tag.Compute => new Compute(reader.ReadBatch(), reader.ReadBoolean(), new TimeSpan(reader.ReadInt64())),
            Tag.Computed => new Computed(reader.ReadJobs(), reader.ReadByteArray()),
            Tag.ComputeFailed => new ComputeFailed(reader.ReadJobs(), reader.ReadText(), (FailureCause)reader.ReadByte()),
            Tag.Resigned => new Resigned(),
            Tag.Dismissed => new Dismissed(),
            Tag.RunFinished => new RunFinished(),
            Tag.Heartbeat => new Heartbeat(),
            var tag => throw new InvalidDataException($"A message has the unknown tag {tag}."),
        };
    }

    private static Tag TagOf(Message message) => message switch
    {
        Enlist => Tag.Enlist,
        Rejected => Tag.Rejected,
        Welcomed => Tag.Welcomed,
        Compute => Tag.Compute,
        Computed => Tag.Computed,
        ComputeFailed => Tag.ComputeFailed,
        Resigned => Tag.Resigned,
        Dismissed => Tag.Dismissed,
        RunFinished => Tag.RunFinished,
        Heartbeat => Tag.Heartbeat,
        _ => throw new ArgumentOutOfRangeException(nameof(message)),
    };
}
