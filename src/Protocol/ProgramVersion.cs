using System.Reflection;

namespace Empalign.Protocol;

internal static class ProgramVersion
{
    /// <summary>The version, a plus sign, and the hash of the sources that src/SourceHash.targets makes. All nodes of a run must agree on both.</summary>
    public static string Current { get; } = Read(typeof(ProgramVersion).Assembly);

    private static string Read(Assembly assembly)
    {
        var version = assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion;
        var resource = assembly.GetManifestResourceStream("source-hash.txt") ?? throw new InvalidOperationException("This build has no hash of its sources.");
        using var hash = new StreamReader(resource);
        return $"{version}+{hash.ReadLine()}";
    }
}
