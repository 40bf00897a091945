using Empalign.Analysis.Planning;
using Empalign.Analysis.Results;
using Empalign.Analysis.Studies;
using Empalign.Analysis.Tables;
using Empalign.Core.Curves;

namespace Empalign.Analysis.Summaries;

/// <summary>The rows of raters.csv. They come from the raw ratings alone, so an excluded rater has one too.</summary>
internal static class RaterScores
{
    public static IEnumerable<RaterRow> Of(RunResults run, StimulusResults stimulus, double binSeconds, CancellationToken cancellation)
    {
        var rows = stimulus.Grid is { } grid
            ? Against(run, stimulus, grid, Bins.Over(grid.StartSeconds, grid.EndSeconds, binSeconds))
            : stimulus.Responses.Select(response => Alone(response, binSeconds));
        foreach (var row in rows)
        {
            cancellation.ThrowIfCancellationRequested();
            yield return row;
        }
    }

    private static IEnumerable<RaterRow> Against(RunResults run, StimulusResults stimulus, Grid grid, Bins bins)
    {
        var comparison = new BinComparison(bins, run.Analysis.NuSeconds.Max());
        var consensus = run.Consensus ? new BinnedConsensus(stimulus.Responses, bins, grid, run.Analysis.MinCoverage) : null;
        var target = new double[bins.Count];
        var own = new double[bins.Count];
        bins.Average(stimulus.TargetRatings, target);
        foreach (var response in stimulus.Responses)
        {
            consensus?.Without(response.Key.Perceiver, target);
            bins.Average(response.Ratings, own);
            yield return Row(response.Key, RaterActivity.Of(response.Ratings, bins, own), comparison.Of(target, own));
        }
    }

    /// <summary>With no usable target, a rating is described over its own range of time.</summary>
    private static RaterRow Alone(Response response, double binSeconds)
    {
        var times = response.Ratings.TimesSeconds;
        var bins = times.Length == 0 ? new Bins(0, binSeconds, 0) : Bins.Over(times[0], times[^1], binSeconds);
        var own = new double[bins.Count];
        bins.Average(response.Ratings, own);
        return Row(response.Key, RaterActivity.Of(response.Ratings, bins, own), default);
    }

    private static RaterRow Row(RatingKey key, RaterActivity activity, BinnedScores scores) => new()
    {
        Perceiver = key.Perceiver,
        Stimulus = key.Stimulus,
        Session = key.Session,
        ShareStill = activity.ShareStill,
        FirstMoveSeconds = activity.FirstMoveSeconds,
        Range = activity.Range,
        BinnedR = scores.R,
        Spearman = scores.Spearman,
        Concordance = scores.Concordance,
        Rmse = scores.Rmse,
        LaggedR = scores.LaggedR,
        LaggedRLagSeconds = scores.LagSeconds,
    };
}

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
