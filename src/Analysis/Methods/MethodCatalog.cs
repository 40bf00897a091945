using Empalign.Core.Alignment;
using static System.FormattableString;

namespace Empalign.Analysis.Methods;

/// <summary>The methods, in the order of <see cref="AlignmentMethod"/>, which is that of every output.</summary>
internal static class MethodCatalog
{
    /// <summary>The source of the penalized method, as a methods section cites it.</summary>
    public const string Paper = "Nghiem, Cao, Kouros and Moon (2025)";

    // The colours are Okabe and Ito's, which colour-blind readers can tell apart.
    public static IReadOnlyList<Method> All { get; } =
    [
        new()
        {
            Id = AlignmentMethod.None,
            Name = "none",
            TakesNu = false,
            IsDefault = true,
            HeadlineRank = 6,
            SettingAt = (_, _) => AlignmentSetting.None,
            LagForm = LagForm.Constant,
            Look = new("Unaligned", "#777777", "circle-open"),
            Meaning = "The ratings are compared as they were given.",
            Described = (_, _) => "no change of timing",
        },
        new()
        {
            Id = AlignmentMethod.Fixed,
            Name = "fixed",
            TakesNu = true,
            IsDefault = true,
            HeadlineRank = 3,
            SettingAt = (_, nu) => AlignmentSetting.Fixed(nu),
            LagForm = LagForm.Constant,
            Look = new("Fixed delay", "#56b4e9", "square"),
            Meaning = "The whole rating is shifted, by at most ν.",
            Described = (_, nu) => $"the best fixed delay of up to {nu}",
        },
        new()
        {
            Id = AlignmentMethod.Unpenalized,
            Name = "unpenalized",
            TakesNu = false,
            IsDefault = true,
            HeadlineRank = 5,
            SettingAt = (_, _) => AlignmentSetting.Unpenalized,
            LagForm = LagForm.Steps,
            Look = new("Unpenalized", "#e69f00", "triangle-up"),
            Meaning = "Time is stretched freely, which tends to overstate accuracy.",
            Described = (_, _) => "unpenalized SRVF alignment",
        },
        new()
        {
            Id = AlignmentMethod.L2,
            Name = "l2",
            TakesNu = false,
            IsDefault = true,
            HeadlineRank = 4,
            SettingAt = (options, _) => AlignmentSetting.L2(options.Lambda),
            LagForm = LagForm.Steps,
            Look = new("L2 penalty", "#cc79a7", "triangle-down"),
            Meaning = "Stretching has a cost, but the lag has no limit.",
            Described = (options, _) => Invariant($"SRVF alignment with an L2 penalty (λ = {options.Lambda})"),
        },
        new()
        {
            Id = AlignmentMethod.Penalized,
            Name = "penalized",
            TakesNu = true,
            IsDefault = true,
            HeadlineRank = 1,
            SettingAt = (_, nu) => AlignmentSetting.Penalized(nu),
            LagForm = LagForm.Steps,
            Look = new("Penalized", "#009e73", "circle"),
            Meaning = "The lag may vary, up to ν. This is the published method.",
            Described = (_, nu) => $"the penalized square-root velocity function (SRVF) method of {Paper}, with the lag limited to {nu}",
        },
        new()
        {
            Id = AlignmentMethod.Smooth,
            Name = "smooth",
            TakesNu = true,
            IsDefault = true,
            HeadlineRank = 2,
            SettingAt = (options, nu) => AlignmentSetting.Smooth(nu, options.Stiffness),
            LagForm = LagForm.Steps,
            Look = new("Smooth", "#0072b2", "diamond"),
            Meaning = "As penalized, and stretching has a cost too. This variant is empalign’s own.",
            Described = (options, nu) => "empalign's own “smooth” variant, which is not part of the published method "
                + Invariant($"and both limits the lag to {nu} and penalizes changes of speed (stiffness {options.Stiffness})"),
        },
        new()
        {
            Id = AlignmentMethod.Bayes,
            Name = "bayes",
            TakesNu = true,
            IsDefault = false,
            HeadlineRank = 0,
            SettingAt = (_, nu) => AlignmentSetting.Bayes(nu),
            LagForm = LagForm.Curve,
            GivesTiming = true,
            Look = new("Bayesian", "#d55e00", "star"),
            Meaning = "The mean of all plausible lags up to ν, pooled over each perceiver’s stimuli. This method is empalign’s own.",
            Described = (_, nu) => "empalign's own “bayes” method, which is not part of the published method: it averages over all slowly varying "
                + $"lags of up to {nu}, weighted by how well they explain the perceiver's movements, and pools them over each perceiver's stimuli",
        },
    ];

    public static IReadOnlyList<AlignmentMethod> Defaults { get; } = [.. All.Where(method => method.IsDefault).Select(method => method.Id)];

    /// <summary>The method that is added when timing is asked for.</summary>
    public static AlignmentMethod Timing { get; } = All.Single(method => method.GivesTiming).Id;

    public static IReadOnlyList<AlignmentMethod> WithTiming { get; } = [.. Defaults, Timing];

    public static Method Descriptor(this AlignmentMethod method) => All[(int)method];

    public static string Name(this AlignmentMethod method) => method.Descriptor().Name;

    public static bool GivesTiming(this AlignmentSetting setting) => setting.Method.Descriptor().GivesTiming;
}
