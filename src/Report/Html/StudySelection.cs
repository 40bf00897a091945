using Empalign.Analysis.Results;
using Empalign.Analysis.Summaries;

namespace Empalign.Report.Html;

/// <summary>
/// The stimuli and settings that the page holds: all of them, unless the study is very large.
/// Every part of the data grows with their product, so limiting it is what bounds the size of the file.
/// </summary>
internal sealed class StudySelection
{
    private const int MostStimuli = 400;
    private const int MostCells = 4_800;
    private const int MostSweepCells = 30_000;
    private const int FewestNus = 3;

    // The most at which the explorer still has room for every pair of a study of the paper's size.
    private const int MostNus = 29;

    private readonly Dictionary<string, int> _places = [];
    private readonly double[] _nus;
    private readonly double[] _sweepNus;

    public StudySelection(RunResults run)
    {
        Stimuli = Spread.Of(run.Stimuli, MostStimuli);
        Stimuli.ForEach(stimulus => _places[stimulus.Name] = _places.Count);
        var all = run.Analysis.Settings();
        HeadlineIndex = Headline.Among(all);
        List<double> nus = [.. all.Select(setting => setting.NuSeconds).OfType<double>().Distinct()];
        var withoutNu = all.Count(setting => setting.NuSeconds is null);
        var atEachNu = nus.Count == 0 ? 1 : (all.Length - withoutNu) / nus.Count;

        // There is always room for both ends and the headline's.
        int NusWithin(int cells) => Math.Max(FewestNus, ((cells / Math.Max(1, Stimuli.Count)) - withoutNu) / atEachNu);

        NuCount = nus.Count;
        _nus = Choose([.. nus], Math.Min(MostNus, NusWithin(MostCells)), all[HeadlineIndex].NuSeconds);
        _sweepNus = Choose([.. nus], NusWithin(MostSweepCells), all[HeadlineIndex].NuSeconds);
        Settings = [.. Enumerable.Range(0, all.Length).Where(index => Holds(all[index].NuSeconds))];
    }

    public List<StimulusResults> Stimuli { get; }

    /// <summary>Indices into the run's settings.</summary>
    public int[] Settings { get; }

    /// <summary>The index of the setting that the page opens with.</summary>
    public int HeadlineIndex { get; }

    /// <summary>The values of ν in the run.</summary>
    public int NuCount { get; }

    public int CellCount => Stimuli.Count * Settings.Length;

    /// <summary>The stimulus's index in <see cref="Stimuli"/>, or −1.</summary>
    public int PlaceOf(string stimulus) => _places.GetValueOrDefault(stimulus, -1);

    public bool Holds(double? nuSeconds) => nuSeconds is not { } nu || Array.BinarySearch(_nus, nu) >= 0;

    public bool Holds(string stimulus, double? nuSeconds) => Holds(nuSeconds) && _places.ContainsKey(stimulus);

    /// <summary>The figure of means against ν costs little, so it has more values of ν than the others.</summary>
    public bool Sweeps(string stimulus, double? nuSeconds) =>
        (Holds(nuSeconds) || Array.BinarySearch(_sweepNus, nuSeconds.GetValueOrDefault()) >= 0) && _places.ContainsKey(stimulus);

    private static double[] Choose(double[] nus, int most, double? needed)
    {
        var chosen = Spread.Thin(nus, most);
        if (needed is { } nu && Array.BinarySearch(chosen, nu) is < 0 and var missing)
        {
            // It takes the place of a neighbour, but never of an end.
            chosen[Math.Min(~missing, chosen.Length - 2)] = nu;
        }

        return chosen;
    }
}

/// <summary>Evenly spaced choices, for when the page has no room for everything.</summary>
internal static class Spread
{
    /// <summary>
    /// At most <paramref name="most"/> of the indices below <paramref name="count"/>, rising, with both ends among them. Page/data.js repeats the
    /// rule.
    /// </summary>
    public static int[] Indices(int count, int most)
    {
        var indices = new int[Math.Min(count, most)];
        for (var i = 1; i < indices.Length; i++)
        {
            indices[i] = (int)((long)i * (count - 1) / (indices.Length - 1));
        }

        return indices;
    }

    public static List<T> Of<T>(IReadOnlyList<T> items, int most) => [.. Indices(items.Count, most).Select(index => items[index])];

    /// <summary>A curve's values at <see cref="Indices"/>.</summary>
    public static double[] Thin(double[] curve, int most) =>
        curve.Length <= most ? curve : Array.ConvertAll(Indices(curve.Length, most), index => curve[index]);
}
