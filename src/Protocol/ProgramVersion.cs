using System.Reflection;

namespace Empalign.Protocol;

internal static class ProgramVersion
{
    /// <summary>The version and the commit that it was built from. All nodes of a run must agree on both.</summary>
    public static string Current { get; } =
        typeof(ProgramVersion).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion ?? "unknown";
}
