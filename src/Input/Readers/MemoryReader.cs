using Empalign.Analysis.Studies;
using Empalign.Engine;
using Empalign.Input.Cells;
using Empalign.Input.Curves;
using Empalign.Input.Flags;
using Empalign.Input.Formats;

namespace Empalign.Input.Readers;

/// <summary>Takes ratings from memory as if they were the rows of a long file.</summary>
internal sealed class MemoryReader(string role, ReadingRules rules, Findings findings)
{
    private readonly CurveSet _set = new(role, $"the {role} in memory");

    public CurveSet Read(IReadOnlyList<RatingCurve> curves)
    {
        if (curves.Count == 0)
        {
            findings.Problem(_set.Source, "there are no ratings.");
        }

        foreach (var (index, curve) in curves.Index())
        {
            findings.Attempt(_set.Source, () => Add(curve, $"{_set.Source}, curve {index + 1}"));
        }

        return _set;
    }

    private static string Name(string? text, string word, string place)
    {
        if (string.IsNullOrWhiteSpace(text))
        {
            throw new UnreadableException(place, $"it names no {word}.");
        }

        return text.Length <= InputLimits.NameLength
            ? Accents.Compose(text.Trim())
            : throw new UnreadableException(place, InputLimits.NameTooLong);
    }

    private void Add(RatingCurve given, string place)
    {
        var perceiver = role == FileRole.Targets ? null : Name(given.Perceiver, "perceiver", place);
        if (role == FileRole.Targets && given.Session is not null)
        {
            throw new UnreadableException(place, "it has a session, but a target is one rating for each stimulus.");
        }

        var session = given.Session is null ? null : Name(given.Session, "session", place);
        var curve = _set.Curve(new(perceiver, Name(given.Stimulus, "stimulus", place), session), place);
        place = $"{place} ({curve.Name})";
        if (given.TimesSeconds.Count != given.Values.Count)
        {
            var cause = $"it has {Phrase.Count(given.TimesSeconds.Count, "time")} and {Phrase.Count(given.Values.Count, "value")}.";
            throw new UnreadableException(place, cause);
        }

        for (var i = 0; i < given.TimesSeconds.Count; i++)
        {
            var (time, value) = (given.TimesSeconds[i], given.Values[i]);
            if (Math.Abs(time) > InputLimits.Magnitude || Math.Abs(value) > InputLimits.Magnitude)
            {
                throw new UnreadableException($"{place}, sample {i + 1}", $"it is infinite, or {InputLimits.BeyondMagnitude}");
            }

            var hasTime = !double.IsNaN(time) && !(time < 0 && rules.Missing.Contains(time));
            if (double.IsNaN(value) || rules.Missing.Contains(value))
            {
                curve.FirstMissingTime = hasTime ? Math.Min(curve.FirstMissingTime, time) : curve.FirstMissingTime;
                continue;
            }

            if (hasTime)
            {
                _set.Add(curve, TimeSyntax.Tidy(time), value + 0.0, row: i + 1);
            }
            else
            {
                findings.Warn($"{place}, sample {i + 1}", CellReader.NoTime);
            }
        }

        _set.ThrowIfFull(place);
    }
}
