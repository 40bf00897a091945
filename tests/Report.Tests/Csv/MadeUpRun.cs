using Empalign.Analysis.Methods;
using Empalign.Analysis.Planning;
using Empalign.Analysis.Results;
using Empalign.Analysis.Studies;
using Empalign.Core.Alignment;
using Empalign.Core.Curves;
using Empalign.Core.Statistics;

namespace Empalign.Report.Tests.Csv;

/// <summary>Builds a run's results in memory, with no aligning.</summary>
internal static class MadeUpRun
{
    public static AnalysisOptions TwoSettings { get; } = new() { Methods = [AlignmentMethod.None, AlignmentMethod.Penalized], NuSeconds = [8] };

    /// <summary>
    /// A run in which <paramref name="result"/> gives each (perceiver, stimulus, setting) its result, or null for a pair that is not in the input.
    /// </summary>
    public static RunResults Of(
        AnalysisOptions analysis, IEnumerable<string> perceivers, IEnumerable<string> stimuli, Func<string, string, AlignmentSetting, SettingResult> result)
    {
        var settings = analysis.Settings();
        return new RunResults(analysis, false, [.. stimuli.Select(Stimulus)]);

        StimulusResults Stimulus(string name)
        {
            var pairs = perceivers.Order(NameOrder.Instance)
                .Select(perceiver => (Name: perceiver, Results: Array.ConvertAll(settings, setting => result(perceiver, name, setting))))
                .Where(pair => pair.Results[0] is not null)
                .Select((pair, index) => new PairResult(index, new RatingKey(pair.Name, name), 1, pair.Results[0].Outcome?.Measures.R, pair.Results))
                .ToList();
            return new StimulusResults(
                name, new Grid(10, 16, 4), settings, pairs.ConvertAll(pair => pair.Key), pairs.GetRange, _ => new PairCurves([1, 2, 3, 4], [5, 7, 9, 8]));
        }
    }

    /// <summary>A usable result whose sums have the correlation <paramref name="r"/> and, for any r, that slope.</summary>
    public static SettingResult Ok(double r, double phase = 0, bool touchesBand = false, Warp warp = null) => new(
        PairStatus.Ok,
        new AlignmentOutcome(warp ?? Warp.Identity, new Measures(r, phase, 3, -1.5, 2), new RegressionSums(300, 5, 5 + phase, 400, 400 * r, 400), touchesBand));

    public static IEnumerable<string> Names(string prefix, int count) => Enumerable.Range(1, count).Select(i => prefix + i);

    public static int Number(string name) => int.Parse(name.AsSpan(1), provider: null);
}
