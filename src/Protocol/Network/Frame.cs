using System.Buffers;
using Akka.Actor;
using Akka.Serialization;

namespace Empalign.Protocol.Network;

/// <summary>A piece of a message. Akka silently drops anything over 128,000 bytes, and one long recording is larger.</summary>
internal sealed record Frame(ReadOnlyMemory<byte> Bytes, bool Last)
{
    public const int MostBytes = 100_000;

    public static void Send(Message message, ICanTell receiver, IActorRef? sender)
    {
        foreach (var frame in Split(message))
        {
            receiver.Tell(frame, sender);
        }
    }

    public static IEnumerable<Frame> Split(Message message)
    {
        var rest = MessageCodec.Encode(message);
        for (; rest.Length > MostBytes; rest = rest[MostBytes..])
        {
            yield return new Frame(rest[..MostBytes], Last: false);
        }

        yield return new Frame(rest, Last: true);
    }
}

/// <summary>Joins one peer's frames. They arrive in order and whole, because a session lasts for one connection.</summary>
internal sealed class FrameJoiner
{
    private ArrayBufferWriter<byte>? _begun;

    /// <summary>The message that this frame completes, if it does.</summary>
    public Message? Add(Frame frame)
    {
        if (frame.Last && _begun is null)
        {
            return MessageCodec.Decode(frame.Bytes);
        }

        var joined = _begun ?? new ArrayBufferWriter<byte>();
        joined.Write(frame.Bytes.Span);
        _begun = frame.Last ? null : joined;
        return frame.Last ? MessageCodec.Decode(joined.WrittenMemory) : null;
    }
}

/// <summary>Carries <see cref="Frame"/>s, the only thing of ours that crosses the network.</summary>
internal sealed class FrameSerializer(ExtendedActorSystem system) : SerializerWithStringManifest(system)
{
    private const string More = "more", Last = "last";

    public override int Identifier => 7301;

    public override string Manifest(object o) => ((Frame)o).Last ? Last : More;

    public override byte[] ToBinary(object obj) => ((Frame)obj).Bytes.ToArray();

    public override object FromBinary(byte[] bytes, string manifest) => new Frame(bytes, manifest == Last);
}
