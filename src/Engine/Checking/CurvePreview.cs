using Empalign.Analysis.Studies;
using Empalign.Core.Curves;

namespace Empalign.Engine.Checking;

/// <summary>Some of a curve's samples, as they were read.</summary>
internal sealed record ThinnedCurve(string Name, float[] TimesSeconds, float[] Values);

/// <summary>Enough of one stimulus's curves to see whether they were read rightly.</summary>
internal sealed record CurvePreview(string Stimulus, ThinnedCurve Target, IReadOnlyList<ThinnedCurve> Perceivers, int PerceiverCount)
{
    private const int MostStimuli = 40;
    private const int MostPerceivers = 20;
    private const int MostSamples = 300;

    public static IEnumerable<CurvePreview> Of(StudyCheck check) => (check.Reading?.Study.Stimuli ?? []).Take(MostStimuli).Select(Of);

    private static CurvePreview Of(Stimulus stimulus) => new(
        stimulus.Name,
        Thin("target", stimulus.Target),
        [.. stimulus.Responses.Take(MostPerceivers).Select(response => Thin(response.Key.Perceiver, response.Ratings))],
        stimulus.Responses.Count);

    // The first and last samples are always kept, since a wrong unit or clock shows at the ends.
    private static ThinnedCurve Thin(string name, Ratings ratings)
    {
        var count = Math.Min(ratings.Count, MostSamples);
        var kept = Enumerable.Range(0, count).Select(k => (int)((long)k * (ratings.Count - 1) / Math.Max(1, count - 1))).ToList();
        return new ThinnedCurve(name, [.. kept.Select(i => (float)ratings.TimesSeconds[i])], [.. kept.Select(i => (float)ratings.Values[i])]);
    }
}
