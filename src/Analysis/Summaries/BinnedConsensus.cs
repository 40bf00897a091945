using Empalign.Analysis.Planning;
using Empalign.Analysis.Studies;
using Empalign.Core.Curves;

namespace Empalign.Analysis.Summaries;

/// <summary>In each bin, the mean of the people in a stimulus's consensus who rated there. A person's sessions count as one.</summary>
internal sealed class BinnedConsensus
{
    private readonly Bins _bins;
    private readonly Dictionary<string, List<Ratings>> _members;
    private readonly double[] _sums;
    private readonly int[] _counts;

    public BinnedConsensus(IReadOnlyList<Response> responses, Bins bins, Grid grid, double minCoverage)
    {
        _bins = bins;
        _members = [];
        _sums = new double[bins.Count];
        _counts = new int[bins.Count];
        var own = new double[bins.Count];
        foreach (var member in Consensus.Members(responses, grid, minCoverage).GroupBy(response => response.Key.Perceiver, response => response.Ratings))
        {
            bins.Average(_members[member.Key] = [.. member], own);
            for (var bin = 0; bin < own.Length; bin++)
            {
                if (!double.IsNaN(own[bin]))
                {
                    _sums[bin] += own[bin];
                    _counts[bin]++;
                }
            }
        }
    }

    /// <summary>Fills <paramref name="means"/> with the mean of everyone else, or NaN where no one else rated.</summary>
    public void Without(string perceiver, Span<double> means)
    {
        _bins.Average(_members.GetValueOrDefault(perceiver) ?? [Ratings.Empty], means);
        for (var bin = 0; bin < means.Length; bin++)
        {
            var (sum, count) = double.IsNaN(means[bin]) ? (_sums[bin], _counts[bin]) : (_sums[bin] - means[bin], _counts[bin] - 1);
            means[bin] = count > 0 ? sum / count : double.NaN;
        }
    }
}
