using Empalign.Analysis.Studies;

namespace Empalign.Input.Curves;

/// <summary>--skip and --span. Takes curves in seconds, sorted, and with logs filled in, so that a rating held from before the cut still counts.</summary>
internal static class Trimming
{
    public static void Skip(double seconds, List<RawCurve> curves, Findings findings)
    {
        var early = curves.FindAll(curve => curve.Count > 0 && curve.Times[0] < seconds);
        if (early.Count == 0)
        {
            findings.Warn(Severity.Formality, "--skip", $"it dropped nothing, because no rating starts before {Phrase.Number(seconds)} s.");
        }
        else if (curves.TrueForAll(curve => curve.Count == 0 || curve.Times[^1] <= seconds))
        {
            throw new UnreadableException("--skip", $"it leaves nothing, because no rating lasts beyond {Phrase.Number(seconds)} s.");
        }

        early.ForEach(curve => curve.KeepWithin(seconds, double.PositiveInfinity));
    }

    /// <summary>The target sets the span of its stimulus, so only it is cut. A consensus ends with its median perceiver anyway.</summary>
    public static void EndWithPerceivers(CurveSet targets, CurveSet perceivers, Findings findings)
    {
        var responses = perceivers.Curves.ToLookup(curve => curve.Stimulus);
        var cutCount = 0;
        foreach (var target in targets.Curves.Where(curve => curve.Count > 0))
        {
            var end = MedianEnd(responses[target.Stimulus]);
            if (end < target.Times[^1] && end > target.Times[0])
            {
                target.KeepWithin(double.NegativeInfinity, end);
                cutCount++;
            }
        }

        if (cutCount == 0)
        {
            findings.Warn(Severity.Formality, "--span", "it cut nothing, because no target runs on after its median perceiver.");
        }
    }

    /// <summary>NaN if none has samples enough to be analysed.</summary>
    public static double MedianEnd(IEnumerable<RawCurve> responses) =>
        Steps.Typical(responses.Where(curve => curve.Count >= RawCurve.FewestSamples), curve => curve.Times[^1]);
}
