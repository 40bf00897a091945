using Empalign.Core.Alignment;
using Empalign.Core.Curves;

namespace Empalign.Core.Studies;

/// <summary>The options that decide what workers compute. A run can be resumed only with the same ones.</summary>
internal sealed record AnalysisOptions
{
    public IReadOnlyList<double> NuSeconds { get; init; } = [6, 8, 10];

    public IReadOnlyList<AlignmentMethod> Methods { get; init; } = Enum.GetValues<AlignmentMethod>();

    public double Lambda { get; init; } = AlignmentSetting.DefaultLambda;

    public double Stiffness { get; init; } = AlignmentSetting.DefaultStiffness;

    /// <summary>Null for <see cref="Grid.DefaultCount"/>.</summary>
    public int? GridCount { get; init; }

    public Smoothing Smoothing { get; init; } = new(Spline: true);

    public double MinCoverage { get; init; } = 0.9;

    public int Surrogates { get; init; }

    public long Seed { get; init; } = 1;

    /// <summary>Each method and ν once, in the order of the output: the methods that take no ν, then the others by rising ν.</summary>
    public AlignmentSetting[] Settings()
    {
        AlignmentSetting[] withoutNu = [AlignmentSetting.None, AlignmentSetting.Unpenalized, AlignmentSetting.L2(Lambda)];
        var withNu = NuSeconds.Distinct().Order().SelectMany(nu =>
            new[] { AlignmentSetting.Fixed(nu), AlignmentSetting.Penalized(nu), AlignmentSetting.Smooth(nu, Stiffness) });
        return [.. withoutNu.Concat(withNu).Where(setting => Methods.Contains(setting.Method))];
    }
}
