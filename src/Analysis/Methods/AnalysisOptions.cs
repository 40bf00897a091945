using Empalign.Core.Alignment;
using Empalign.Core.Curves;

namespace Empalign.Analysis.Methods;

/// <summary>The options that decide what workers compute. A run can be resumed only with the same ones.</summary>
internal sealed record AnalysisOptions
{
    public IReadOnlyList<double> NuSeconds { get; init; } = [6, 8, 10];

    public IReadOnlyList<AlignmentMethod> Methods { get; init; } = MethodCatalog.Defaults;

    public double Lambda { get; init; } = AlignmentSetting.DefaultLambda;

    public double Stiffness { get; init; } = AlignmentSetting.DefaultStiffness;

    /// <summary>Null for <see cref="Grid.DefaultCount"/>.</summary>
    public int? GridCount { get; init; }

    public Smoothing Smoothing { get; init; } = Smoothing.Default;

    public double MinCoverage { get; init; } = 0.9;

    public int Surrogates { get; init; }

    public long Seed { get; init; } = 1;

    /// <summary>Each method and ν once, in the order of the output: the methods that take no ν, then the others by rising ν.</summary>
    public AlignmentSetting[] Settings()
    {
        var chosen = MethodCatalog.All.Where(method => Methods.Contains(method.Id)).ToLookup(method => method.TakesNu);
        var withoutNu = chosen[false].Select(method => method.SettingAt(this, 0));
        var withNu = NuSeconds.Distinct().Order().SelectMany(nu => chosen[true].Select(method => method.SettingAt(this, nu)));
        return [.. withoutNu, .. withNu];
    }
}
