using System.Runtime.CompilerServices;
using Empalign.Core.Curves;

namespace Empalign.Analysis.Summaries;

/// <summary>Equal stretches of time, with edges at multiples of their length, in which raw ratings are averaged as labs do it.</summary>
/// <param name="StartSeconds">Where the first begins.</param>
/// <param name="Seconds">The length of each.</param>
/// <param name="Count">0 where there would be more than <see cref="MostBins"/>.</param>
internal readonly record struct Bins(double StartSeconds, double Seconds, int Count)
{
    public const double DefaultSeconds = 2;
    public const int MostBins = 500_000;

    // In bins. A time this near to an edge is on it, so that rounding puts no sliver of a rating in the wrong bin.
    private const double Slack = 1e-9;
    private const double LeastRatedShare = 0.5;

    /// <summary>The bins that touch a range of time.</summary>
    public static Bins Over(double startSeconds, double endSeconds, double seconds)
    {
        var first = Math.Floor((startSeconds / seconds) + Slack);
        var count = Math.Floor((endSeconds / seconds) + Slack) - first + 1;
        return new Bins(first * seconds, seconds, count <= MostBins ? (int)count : 0);
    }

    /// <summary>A time as a number of bins from the start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double PlaceOf(double timeSeconds)
    {
        var place = (timeSeconds - StartSeconds) / Seconds;
        var edge = Math.Round(place);
        return Math.Abs(place - edge) <= Slack ? edge : place;
    }

    /// <summary>
    /// Fills <paramref name="means"/> with each bin's time-weighted mean, or NaN where under half of it was rated.
    /// A sample holds until the next. Before a gap or the end, it holds as long as the one before it did, up to one bin.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Average(Ratings ratings, Span<double> means)
    {
        means.Fill(double.NaN);
        var (times, values) = (ratings.TimesSeconds, ratings.Values);
        using var gaps = Sampling.Gaps(ratings).GetEnumerator();
        var hasGap = gaps.MoveNext();
        var open = new OpenBin(-1, 0);
        double held = 0;
        for (int first = 0, next = 1; first < times.Length; first = next++)
        {
            var value = values[first];
            for (; next < times.Length && times[next] == times[first]; next++)
            {
                value += (values[next] - value) / (next - first + 1);
            }

            var startsGap = hasGap && gaps.Current.StartSeconds == times[first];
            hasGap = startsGap ? gaps.MoveNext() : hasGap;
            held = startsGap || next == times.Length ? Math.Min(held, Seconds) : times[next] - times[first];
            var until = Math.Min(Count, PlaceOf(times[first] + held));
            for (var from = Math.Max(0, PlaceOf(times[first])); from < until; from = open.Index + 1)
            {
                if ((int)from != open.Index)
                {
                    open.CloseInto(means);
                    open = new OpenBin((int)from, value);
                }

                open.Add(value, Math.Min(until, open.Index + 1) - from);
            }
        }

        open.CloseInto(means);
    }

    /// <summary>Fills <paramref name="means"/> with the mean of the bins of one person's sessions, or NaN where none has a value.</summary>
    public void Average(List<Ratings> sessions, Span<double> means)
    {
        if (sessions is [var only])
        {
            Average(only, means);
            return;
        }

        var session = new double[Count];
        var counts = new int[Count];
        means.Fill(double.NaN);
        foreach (var ratings in sessions)
        {
            Average(ratings, session);
            for (var bin = 0; bin < Count; bin++)
            {
                if (!double.IsNaN(session[bin]))
                {
                    means[bin] = ++counts[bin] == 1 ? session[bin] : means[bin] + ((session[bin] - means[bin]) / counts[bin]);
                }
            }
        }
    }

    /// <summary>Sums about the bin's first value, which keeps the mean of a steady rating exact.</summary>
    private struct OpenBin(int index, double firstValue)
    {
        private double _share;
        private double _offset;

        public readonly int Index => index;

        public void Add(double value, double share)
        {
            _share += share;
            _offset += share * (value - firstValue);
        }

        public readonly void CloseInto(Span<double> means)
        {
            if (_share >= LeastRatedShare - Slack)
            {
                means[index] = firstValue + (_offset / _share);
            }
        }
    }
}
