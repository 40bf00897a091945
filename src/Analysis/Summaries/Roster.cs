using Empalign.Analysis.Results;
using Empalign.Analysis.Studies;

namespace Empalign.Analysis.Summaries;

/// <summary>Gathers the perceivers who have at least one usable result.</summary>
internal sealed class Roster
{
    private readonly HashSet<string> _analysed = [];

    public void Add(PairResult pair)
    {
        if (pair.IsAnalysed())
        {
            _analysed.Add(pair.Key.Perceiver);
        }
    }

    /// <summary>In the order of the output.</summary>
    public List<string> Analysed() => [.. _analysed.Order(NameOrder.Instance)];
}
