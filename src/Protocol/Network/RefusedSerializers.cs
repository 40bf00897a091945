using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Configuration;
using Akka.Serialization;

namespace Empalign.Protocol.Network;

/// <summary>Takes the id of one of Akka's serializers that would build a type, an exception or an actor named by the sender.</summary>
internal abstract class RefusedSerializer(ExtendedActorSystem system, int id) : SerializerWithStringManifest(system)
{
    public override int Identifier => id;

    public override string Manifest(object o) => "";

    public override byte[] ToBinary(object obj) => throw new SerializationException($"{obj.GetType()} may not cross the network.");

    public override object FromBinary(byte[] bytes, string manifest) => throw new SerializationException($"Serializer {id} is switched off.");
}

internal sealed class RefusedJson : RefusedSerializer
{
    // Akka hands this one the settings of the serializer that it replaces.
    public RefusedJson(ExtendedActorSystem system, Config settings)
        : base(system, 1) => _ = settings;
}

internal sealed class RefusedProtobuf(ExtendedActorSystem system) : RefusedSerializer(system, 2);

internal sealed class RefusedDeployment(ExtendedActorSystem system) : RefusedSerializer(system, 3);

internal sealed class RefusedMiscellany(ExtendedActorSystem system) : RefusedSerializer(system, 16);

internal sealed class RefusedSystemMessages(ExtendedActorSystem system) : RefusedSerializer(system, 22);
