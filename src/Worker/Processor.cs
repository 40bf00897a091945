using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Empalign.Worker;

internal static class Processor
{
    /// <summary>Null unless the kernels' fused multiply-add has to be done in software here.</summary>
    public static string? SlownessWarning => Fma.IsSupported || AdvSimd.IsSupported
        ? null
        : "This processor has no fused multiply-add (FMA), so aligning can be over ten times slower. The results are the same. "
            + "In a virtual machine, choose the host's processor type; on a computer with an Arm processor, use empalign's Arm build.";
}
