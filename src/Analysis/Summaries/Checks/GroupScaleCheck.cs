using Empalign.Analysis.Results;
using Empalign.Analysis.Studies;
using Empalign.Core.Statistics;

namespace Empalign.Analysis.Summaries;

/// <summary>A mixed model has one bias and one residual for all of a group's stimuli, so they must be rated on one scale.</summary>
internal sealed class GroupScaleCheck(IReadOnlyList<StimulusGroup> groups) : IResultCheck
{
    // 0 to 100 is about ten times 1 to 9. A calm stimulus can make its target or its perceivers this much smaller, but seldom both.
    private const double OtherScaleRatio = 5;

    private readonly Dictionary<string, Size> _sizes = groups.SelectMany(group => group.Stimuli).ToDictionary(stimulus => stimulus.Name, _ => new Size());

    public void Add(StimulusResults stimulus, PairResult pair)
    {
        if (pair.Settings[0] is { Status: PairStatus.Ok, Outcome.Sums: var sums } && _sizes.TryGetValue(stimulus.Name, out var size))
        {
            size.Add(sums);
        }
    }

    public IEnumerable<SummaryNotice> Notices()
    {
        foreach (var group in groups)
        {
            var rising = group.Stimuli.Select(stimulus => stimulus.Name).Where(name => _sizes[name].Perceivers > 0).OrderBy(name => _sizes[name].Perceivers);
            if (rising.ToList() is [var smallest, .., var largest] && _sizes[largest].Dwarfs(_sizes[smallest]))
            {
                yield return new SummaryNotice.GroupMixesScales(group.Name, smallest, largest);
            }
        }
    }

    /// <summary>The typical root mean square of a stimulus's ratings.</summary>
    private sealed class Size
    {
        private Moments _target;
        private Moments _perceivers;

        public double? Perceivers => _perceivers.Mean;

        public void Add(RegressionSums sums)
        {
            _target.Add(double.Hypot(sums.MeanX, Math.Sqrt(sums.Sxx / sums.Count)));
            _perceivers.Add(double.Hypot(sums.MeanY, Math.Sqrt(sums.Syy / sums.Count)));
        }

        public bool Dwarfs(Size other) => Perceivers >= OtherScaleRatio * other.Perceivers && _target.Mean >= OtherScaleRatio * other._target.Mean;
    }
}
