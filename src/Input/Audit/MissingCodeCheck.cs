using System.Runtime.CompilerServices;
using Empalign.Analysis.Studies;
using Empalign.Input.Flags;

namespace Empalign.Input.Audit;

/// <summary>Spots a code such as -99 that lies far outside all other values, and so is probably no value.</summary>
internal sealed class MissingCodeCheck
{
    private readonly List<Code> _seen = [];
    private double _lowest = double.PositiveInfinity;
    private double _highest = double.NegativeInfinity;

    public static void Warn(Covariate covariate, string path, Findings findings)
    {
        var codes = new MissingCodeCheck();
        codes.Add([.. covariate.ByPerceiver.Values], path);
        codes.Warn($"values of {Phrase.Quote(covariate.Name)}", findings);
    }

    [MethodImpl(HotPath.Optimised)]
    public void Add(ReadOnlySpan<double> values, string path)
    {
        foreach (var value in values)
        {
            if (value is <= -9 or >= 77 && Math.Abs(value) is 9 or 77 or 88 or 98 or 99 or 777 or 888 or 998 or 999 or 9999 or 99999)
            {
                CodeOf(value, path).Count++;
            }
            else
            {
                _lowest = value < _lowest ? value : _lowest;
                _highest = value > _highest ? value : _highest;
            }
        }
    }

    /// <param name="noun">What the values are, in the plural.</param>
    /// <param name="findings">Takes the warnings.</param>
    public void Warn(string noun, Findings findings)
    {
        var margin = (_highest - _lowest) / 2;
        var others = $"{noun} that otherwise run from {Phrase.Number(_lowest)} to {Phrase.Number(_highest)}";
        foreach (var code in _seen.FindAll(code => margin >= 0 && (code.Value < _lowest - margin || code.Value > _highest + margin)))
        {
            var text = Phrase.Number(code.Value);
            findings.Warn(code.FirstPath, $"{text} occurs {Phrase.Count(code.Count, "time")} among {others}.", MissingCodes.Declare(text));
        }
    }

    /// <summary>Keeps them in order.</summary>
    private Code CodeOf(double value, string path)
    {
        var index = 0;
        while (index < _seen.Count && _seen[index].Value < value)
        {
            index++;
        }

        if (index == _seen.Count || _seen[index].Value != value)
        {
            _seen.Insert(index, new(value, path));
        }

        return _seen[index];
    }

    private sealed record Code(double Value, string FirstPath)
    {
        public long Count { get; set; }
    }
}
