using System.Runtime.CompilerServices;
using Empalign.Analysis.Studies;
using Empalign.Core.Curves;
using Empalign.Input.Cells;

namespace Empalign.Input.Curves;

/// <summary>One curve's samples in the order of the file.</summary>
/// <param name="perceiver">Empty for a target.</param>
/// <param name="stimulus">As the file spells it.</param>
/// <param name="path">The file in which the curve starts.</param>
/// <param name="expectedCount">A guess. Curves tend to be equally long, and a right guess saves growing and trimming the arrays.</param>
internal sealed class RawCurve(string perceiver, string stimulus, string path, int expectedCount)
{
    private double[] times = [];
    private double[] values = [];

    public string Perceiver { get; } = perceiver;

    public string Stimulus { get; set; } = stimulus;

    public string Path { get; } = path;

    /// <summary>The file or column that holds all of this curve, if one does.</summary>
    public string? Owner { get; set; }

    /// <summary>For a target that is named after its file: other names by which perceivers may know it.</summary>
    public IReadOnlyList<string>? Aliases { get; set; }

    /// <summary>Whether the file leaves no doubt that the times are now seconds.</summary>
    public bool UnitIsKnown { get; set; }

    /// <summary>Missing samples included, for --rate.</summary>
    public int SlotCount { get; set; }

    /// <summary>The row at which time first goes back, or 0.</summary>
    public long FirstStepBackRow { get; private set; }

    public int Count { get; private set; }

    public ReadOnlySpan<double> Times => times.AsSpan(0, Count);

    public ReadOnlySpan<double> Values => values.AsSpan(0, Count);

    public string Name => Perceiver.Length == 0 ? $"the target {Phrase.Quote(Stimulus)}" : $"{Phrase.Quote(Perceiver)} on {Phrase.Quote(Stimulus)}";

    [MethodImpl(HotPath.Optimised)]
    public void Add(double time, double value, long row)
    {
        if (Count == times.Length)
        {
            Resize(Math.Max(Math.Max(4, expectedCount), 2 * Count));
        }

        if (FirstStepBackRow == 0 && Count > 0 && time < times[Count - 1])
        {
            FirstStepBackRow = row;
        }

        times[Count] = time;
        values[Count++] = value;
    }

    public void Replace(double[] newTimes, double[] newValues) => (times, values, Count) = (newTimes, newValues, newTimes.Length);

    public void ScaleTimes(double secondsPerUnit)
    {
        for (var i = 0; i < Count; i++)
        {
            times[i] = TimeSyntax.Tidy(times[i] * secondsPerUnit);
        }
    }

    /// <summary>Samples at one time keep the order of the file, in which the last is the one that holds.</summary>
    public void SortByTime()
    {
        if (FirstStepBackRow != 0)
        {
            int[] order = [.. Enumerable.Range(0, Count).OrderBy(i => times[i])];
            Replace(Array.ConvertAll(order, i => times[i]), Array.ConvertAll(order, i => values[i]));
            FirstStepBackRow = 0;
        }
    }

    /// <summary>Hands over the arrays.</summary>
    [MethodImpl(HotPath.Optimised)]
    public Ratings ToRatings()
    {
        SortByTime();
        Resize(Count);
        for (int start = 0, end = 1; end <= Count; end++)
        {
            if (end == Count || times[end] != times[start])
            {
                if (end - start > 1)
                {
                    values.AsSpan(start..end).Sort();
                }

                start = end;
            }
        }

        return Count == 0 ? Ratings.Empty : new(times, values);
    }

    private void Resize(int length)
    {
        Array.Resize(ref times, length);
        Array.Resize(ref values, length);
    }
}
