using Akka.Actor;
using Akka.Serialization;

namespace Empalign.Protocol.Network;

/// <summary>Carries <see cref="Frame"/>s, the only thing of ours that crosses the network.</summary>
internal sealed class FrameSerializer(ExtendedActorSystem system) : SerializerWithStringManifest(system)
{
    private const string More = "more", Last = "last";

    public override int Identifier => 7301;

    public override string Manifest(object o) => ((Frame)o).Last ? Last : More;

    public override byte[] ToBinary(object obj) => ((Frame)obj).Bytes.ToArray();

    public override object FromBinary(byte[] bytes, string manifest) => new Frame(bytes, manifest == Last);
}
