namespace Empalign.Core.Alignment;

/// <summary>A setting's parameters in the terms of one grid.</summary>
internal static class Band
{
    // Too small to move a path that the curves decide, but enough to leave flat stretches unwarped.
    private const double TieBreak = 1e-9;

    // Far past the point where only the identity can win, and far from overflow.
    private const double Stiffest = 1e100;

    /// <summary>w: the most cells by which the warp may lead or lag.</summary>
    public static int BandCells(this AlignmentSetting setting, int count, double stepSeconds) => setting switch
    {
        { Method: AlignmentMethod.None } => 0,
        { NuSeconds: { } nu } => (int)Math.Min(Math.Floor((nu / stepSeconds) + 1e-9), count - 1),
        _ => count - 1,
    };

    /// <summary>κ: the weight of ∫(1 − √γ′)², for SRVFs scaled to mean square 1.</summary>
    public static double Kappa(this AlignmentSetting setting, int count) =>
        Math.Clamp(setting.Method == AlignmentMethod.L2 ? setting.Penalty * count : setting.Penalty, TieBreak, Stiffest);

    /// <summary>Whether the method needs the path search.</summary>
    public static bool IsElastic(this AlignmentSetting setting) =>
        setting.Method is AlignmentMethod.Unpenalized or AlignmentMethod.L2 or AlignmentMethod.Penalized or AlignmentMethod.Smooth;
}
