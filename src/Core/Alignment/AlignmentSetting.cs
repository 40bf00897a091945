namespace Empalign.Core.Alignment;

/// <summary>The ways to align a perceiver's curve to the target's.</summary>
public enum AlignmentMethod
{
    /// <summary>No alignment: the plain correlation.</summary>
    None,

    /// <summary>The best constant delay from 0 to ν.</summary>
    Fixed,

    /// <summary>SRVF alignment with no limit on the warp.</summary>
    Unpenalized,

    /// <summary>SRVF alignment with no band, and a penalty λ on changes of speed.</summary>
    L2,

    /// <summary>SRVF alignment with the lag limited to ν: the method of Nghiem, Cao, Kouros and Moon.</summary>
    Penalized,

    /// <summary>As <see cref="Penalized"/>, with a stiffness that also penalises changes of speed.</summary>
    Smooth,

    /// <summary>The mean of all lag paths within ±ν, each weighted by how well it explains the perceiver's movements. It needs no SRVF.</summary>
    Bayes,
}

/// <summary>A method with its parameters. The default value is <see cref="None"/>.</summary>
public readonly record struct AlignmentSetting
{
    internal const double DefaultLambda = 0.01;
    internal const double DefaultStiffness = 5;

    internal AlignmentSetting(AlignmentMethod method, double? nuSeconds, double penalty)
    {
        if (nuSeconds is { } nu && !(double.IsFinite(nu) && nu >= 0))
        {
            throw new ArgumentOutOfRangeException(nameof(nuSeconds), nu, "ν must be finite and at least 0.");
        }

        if (!(double.IsFinite(penalty) && penalty >= 0))
        {
            throw new ArgumentOutOfRangeException(nameof(penalty), penalty, "λ and the stiffness must be finite and at least 0.");
        }

        (Method, NuSeconds, Penalty) = (method, nuSeconds, penalty);
    }

    /// <summary>No alignment.</summary>
    public static AlignmentSetting None => default;

    /// <summary>Alignment with no limit on the warp.</summary>
    public static AlignmentSetting Unpenalized => new(AlignmentMethod.Unpenalized, null, 0);

    /// <summary>The method.</summary>
    public AlignmentMethod Method { get; }

    /// <summary>The largest lag allowed, or null for the methods that take no ν. Zero means no warping.</summary>
    public double? NuSeconds { get; }

    /// <summary>λ for <see cref="AlignmentMethod.L2"/>, the stiffness for <see cref="AlignmentMethod.Smooth"/>, and otherwise 0.</summary>
    public double Penalty { get; }

    /// <summary>The best constant delay from 0 to <paramref name="nuSeconds"/>.</summary>
    public static AlignmentSetting Fixed(double nuSeconds) => new(AlignmentMethod.Fixed, nuSeconds, 0);

    /// <summary>Alignment with a penalty on changes of speed. <paramref name="lambda"/> means the same as in fdasrvf.</summary>
    public static AlignmentSetting L2(double lambda = DefaultLambda) => new(AlignmentMethod.L2, null, lambda);

    /// <summary>Alignment with the lag limited to <paramref name="nuSeconds"/>.</summary>
    public static AlignmentSetting Penalized(double nuSeconds) => new(AlignmentMethod.Penalized, nuSeconds, 0);

    /// <summary>Alignment with the lag limited to <paramref name="nuSeconds"/> and a penalty on changes of speed.</summary>
    public static AlignmentSetting Smooth(double nuSeconds, double stiffness = DefaultStiffness) =>
        new(AlignmentMethod.Smooth, nuSeconds, stiffness);

    /// <summary>It works from the samples and not from a grid's curves, so an <see cref="Aligner"/> cannot take it.</summary>
    internal static AlignmentSetting Bayes(double nuSeconds) => new(AlignmentMethod.Bayes, nuSeconds, 0);
}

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
