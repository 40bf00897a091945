using System.Runtime.CompilerServices;

namespace Empalign.Input;

internal static class HotPath
{
    /// <summary>For methods that run once a row. Most files have been read before tiered compilation would get round to them.</summary>
    public const MethodImplOptions Optimised = MethodImplOptions.AggressiveOptimization;
}
