namespace Empalign.Core.Alignment;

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
