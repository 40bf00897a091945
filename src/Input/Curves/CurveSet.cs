using Empalign.Analysis.Studies;

namespace Empalign.Input.Curves;

/// <summary>All the targets' curves, or all the perceivers'.</summary>
/// <param name="role">targets or perceivers.</param>
/// <param name="source">The file, folder or glob, as the user typed it.</param>
internal sealed class CurveSet(string role, string source)
{
    private readonly Dictionary<string, Dictionary<(string Perceiver, string? Session), RawCurve>> _byStimulus = [];
    private long _sampleCount;

    public string Role { get; } = role;

    public string Source { get; } = source;

    public List<RawCurve> Curves { get; } = [];

    public bool IsFull => _sampleCount > InputLimits.Samples || Curves.Count > InputLimits.Curves;

    public void ThrowIfFull(string place)
    {
        if (IsFull)
        {
            var limits = $"{Phrase.Count(InputLimits.Samples, "sample")} or {Phrase.Count(InputLimits.Curves, "curve")}";
            throw new UnreadableException(place, $"the {Role} pass the limit of {limits}. Split the study by stimulus.");
        }
    }

    /// <summary>The curve with these names as the files spell them, which is added if it is new.</summary>
    public RawCurve Curve(string perceiver, string stimulus, string? session, string path)
    {
        if (!_byStimulus.TryGetValue(stimulus, out var byPerceiver))
        {
            _byStimulus[stimulus] = byPerceiver = [];
        }

        if (byPerceiver.TryGetValue((perceiver, session), out var curve))
        {
            curve.ContinueIn(path);
            return curve;
        }

        curve = new RawCurve(perceiver, stimulus, session, path, expectedCount: Curves.Count == 0 ? 0 : Curves[^1].Count);
        byPerceiver.Add((perceiver, session), curve);
        Curves.Add(curve);
        return curve;
    }

    public void Add(RawCurve curve, double time, double value, long row)
    {
        _sampleCount++;
        curve.Add(time, value, row);
    }
}
