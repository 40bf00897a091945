using Empalign.Core.Alignment;
using Empalign.Core.Curves;

namespace Empalign.Analysis.Methods;

/// <summary>The options that decide what workers compute. A run can be resumed only with the same ones.</summary>
public sealed record AnalysisOptions
{
    /// <summary>The largest lags to allow. Each method that takes ν is run once for each.</summary>
    public IReadOnlyList<double> NuSeconds { get; init; } = [6, 8, 10];

    /// <summary>The ways to align.</summary>
    public IReadOnlyList<AlignmentMethod> Methods { get; init; } = MethodCatalog.Defaults;

    /// <summary>The penalty of <see cref="AlignmentMethod.L2"/>.</summary>
    public double Lambda { get; init; } = AlignmentSetting.DefaultLambda;

    /// <summary>The penalty of <see cref="AlignmentMethod.Smooth"/>.</summary>
    public double Stiffness { get; init; } = AlignmentSetting.DefaultStiffness;

    /// <summary>The points on which curves are compared, or null for <see cref="Grid.DefaultCount"/>.</summary>
    public int? GridCount { get; init; }

    /// <summary>How samples become a curve.</summary>
    public Smoothing Smoothing { get; init; } = Smoothing.Default;

    /// <summary>The share of a stimulus that a perceiver and the target must both have rated.</summary>
    public double MinCoverage { get; init; } = 0.9;

    /// <summary>The surrogate curves for each pair, which give the chance level.</summary>
    public int Surrogates { get; init; }

    /// <summary>Whether to take every distinct surrogate once, which makes the test against chance exact. Then <see cref="Surrogates"/> must be 0.</summary>
    public bool AllSurrogates { get; init; }

    /// <summary>The seed of every random draw.</summary>
    public long Seed { get; init; } = 1;

    internal bool HasSurrogates() => Surrogates > 0 || AllSurrogates;

    internal bool HasTiming() => Methods.Any(method => method.Descriptor().GivesTiming);

    /// <summary>Each method and ν once, in the order of the output: the methods that take no ν, then the others by rising ν.</summary>
    internal AlignmentSetting[] Settings()
    {
        var chosen = MethodCatalog.All.Where(method => Methods.Contains(method.Id)).ToLookup(method => method.TakesNu);
        var withoutNu = chosen[false].Select(method => method.SettingAt(this, 0));
        var withNu = NuSeconds.Distinct().Order().SelectMany(nu => chosen[true].Select(method => method.SettingAt(this, nu)));
        return [.. withoutNu, .. withNu];
    }
}
