using System.Runtime.CompilerServices;
using Empalign.Analysis.Studies;

namespace Empalign.Input.Curves;

/// <summary>Spots a code such as -99 that lies far outside all other values, and so is probably no value.</summary>
internal sealed class MissingCodeCheck
{
    private readonly SortedDictionary<double, (string Path, long Count)> seen = [];
    private double lowest = double.PositiveInfinity;
    private double highest = double.NegativeInfinity;

    [MethodImpl(HotPath.Optimised)]
    public void Add(ReadOnlySpan<double> values, string path)
    {
        foreach (var value in values)
        {
            if (value is <= -9 or >= 77 && Math.Abs(value) is 9 or 77 or 88 or 98 or 99 or 777 or 888 or 998 or 999 or 9999 or 99999)
            {
                seen[value] = seen.TryGetValue(value, out var earlier) ? (earlier.Path, earlier.Count + 1) : (path, 1);
            }
            else
            {
                lowest = value < lowest ? value : lowest;
                highest = value > highest ? value : highest;
            }
        }
    }

    /// <param name="noun">What the values are, in the plural.</param>
    /// <param name="findings">Takes the warnings.</param>
    public void Warn(string noun, Findings findings)
    {
        var margin = (highest - lowest) / 2;
        foreach (var (code, (path, count)) in seen.Where(pair => highest >= lowest && (pair.Key < lowest - margin || pair.Key > highest + margin)))
        {
            findings.Warn(path, $"{Phrase.Number(code)} occurs {Phrase.Count(count, "time")} among {noun} that otherwise run from {Phrase.Number(lowest)} to {Phrase.Number(highest)}. If it stands for a missing value, add --missing {Phrase.Number(code)}.");
        }
    }
}
