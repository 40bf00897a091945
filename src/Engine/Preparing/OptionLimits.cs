using Empalign.Analysis.Methods;
using Empalign.Analysis.Planning;

namespace Empalign.Engine.Preparing;

/// <summary>The values that the analysis options may take.</summary>
internal static class OptionLimits
{
    public const int MostNuValues = 1000;
    public const double LargestPenalty = 1e9;
    public const int FewestGridPoints = 4;
    public const int MostSurrogates = 1_000_000;
    public const int MostThreads = 4096;

    /// <exception cref="ArgumentException">An option is outside its range.</exception>
    public static void Check(AnalysisOptions options)
    {
        var nusAreTimes = options.NuSeconds.All(nu => nu >= 0 && double.IsFinite(nu));
        Require(nusAreTimes && options.NuSeconds.Count is > 0 and <= MostNuValues, nameof(options.NuSeconds), $"1 to {MostNuValues} times, none negative");
        Require(options.Methods.Count > 0 && options.Methods.All(Enum.IsDefined), nameof(options.Methods), "at least one method");
        Require(options.Lambda is >= 0 and <= LargestPenalty, nameof(options.Lambda), $"from 0 to {LargestPenalty}");
        Require(options.Stiffness is >= 0 and <= LargestPenalty, nameof(options.Stiffness), $"from 0 to {LargestPenalty}");
        Require(
            options.GridCount is null or (>= FewestGridPoints and <= Planner.MostGridPoints),
            nameof(options.GridCount),
            $"from {FewestGridPoints} to {Planner.MostGridPoints}");
        Require(options.MinCoverage is >= 0 and <= 1, nameof(options.MinCoverage), "from 0 to 1");
        Require(options.Surrogates is >= 0 and <= MostSurrogates, nameof(options.Surrogates), $"from 0 to {MostSurrogates}");
        Require(options.Surrogates == 0 || !options.AllSurrogates, nameof(options.Surrogates), $"0 with {nameof(options.AllSurrogates)}");

        var spacing = options.Smoothing.KnotSpacingSeconds;
        var spacingFits = spacing is null || (spacing is > 0 and <= double.MaxValue && options.Smoothing.Spline);
        Require(spacingFits, nameof(options.Smoothing.KnotSpacingSeconds), "above 0, and set only for a spline");
    }

    /// <exception cref="ArgumentException">An option is outside its range.</exception>
    public static void Check(RunOptions options)
    {
        var fewestThreads = options.Workers is null ? 1 : 0;
        Require(!string.IsNullOrEmpty(options.Folder), nameof(options.Folder), "a path");
        Require(options.Threads >= fewestThreads && options.Threads <= MostThreads, nameof(options.Threads), $"from {fewestThreads} to {MostThreads}");
    }

    /// <exception cref="ArgumentException">An option is outside its range.</exception>
    public static void Check(TableRequest tables) => Require(tables.BinSeconds is null or (> 0 and <= double.MaxValue), nameof(tables.BinSeconds), "above 0");

    private static void Require(bool holds, string option, string range)
    {
        if (!holds)
        {
            throw new ArgumentException($"{option} must be {range}.", option);
        }
    }
}
