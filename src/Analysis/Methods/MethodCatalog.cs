using Empalign.Core.Alignment;

namespace Empalign.Analysis.Methods;

/// <summary>The methods, in the order of <see cref="AlignmentMethod"/>, which is that of every output.</summary>
internal static class MethodCatalog
{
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
        },
        new()
        {
            Id = AlignmentMethod.Fixed,
            Name = "fixed",
            TakesNu = true,
            IsDefault = true,
            HeadlineRank = 3,
            SettingAt = (_, nu) => AlignmentSetting.Fixed(nu),
        },
        new()
        {
            Id = AlignmentMethod.Unpenalized,
            Name = "unpenalized",
            TakesNu = false,
            IsDefault = true,
            HeadlineRank = 5,
            SettingAt = (_, _) => AlignmentSetting.Unpenalized,
        },
        new()
        {
            Id = AlignmentMethod.L2,
            Name = "l2",
            TakesNu = false,
            IsDefault = true,
            HeadlineRank = 4,
            SettingAt = (options, _) => AlignmentSetting.L2(options.Lambda),
        },
        new()
        {
            Id = AlignmentMethod.Penalized,
            Name = "penalized",
            TakesNu = true,
            IsDefault = true,
            HeadlineRank = 1,
            SettingAt = (_, nu) => AlignmentSetting.Penalized(nu),
        },
        new()
        {
            Id = AlignmentMethod.Smooth,
            Name = "smooth",
            TakesNu = true,
            IsDefault = true,
            HeadlineRank = 2,
            SettingAt = (options, nu) => AlignmentSetting.Smooth(nu, options.Stiffness),
        },
    ];

    public static IReadOnlyList<AlignmentMethod> Defaults { get; } = [.. All.Where(method => method.IsDefault).Select(method => method.Id)];

    public static Method Descriptor(this AlignmentMethod method) => All[(int)method];

    public static string Name(this AlignmentMethod method) => method.Descriptor().Name;
}
