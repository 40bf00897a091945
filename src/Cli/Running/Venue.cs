using Empalign.Protocol.Network;

namespace Empalign.Cli.Running;

/// <summary>Where a run is computed and kept. <paramref name="Door"/> is null when it takes no workers.</summary>
internal sealed record Venue(string Folder, bool Overwrite, int Threads, Door? Door, TimeSpan ShortestLease);

/// <summary>Where workers come in, and the file of the key that admits them.</summary>
internal sealed record Door(HostAndPort Listen, string KeyPath);
