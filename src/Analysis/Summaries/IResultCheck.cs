using Empalign.Analysis.Results;

namespace Empalign.Analysis.Summaries;

/// <summary>Watches the results go by, a stimulus at a time, for a sign that an assumption of the statistics does not hold.</summary>
internal interface IResultCheck
{
    void Add(StimulusResults stimulus, PairResult pair);

    /// <summary>What it found, once it has seen every pair.</summary>
    IEnumerable<SummaryNotice> Notices();
}
