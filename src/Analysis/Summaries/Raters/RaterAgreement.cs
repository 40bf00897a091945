using Empalign.Analysis.Results;
using Empalign.Analysis.Tables;
using Empalign.Core.Curves;
using Empalign.Core.Statistics;
using static System.FormattableString;

namespace Empalign.Analysis.Summaries;

/// <summary>One stimulus's row of agreement.csv: McGraw and Wong's intraclass correlations of the analysed perceivers' unaligned bins.</summary>
internal sealed class RaterAgreement
{
    private readonly StimulusResults _stimulus;
    private readonly Bins _bins;
    private readonly IntraclassSums _sums;
    private readonly double[] _means;
    private readonly List<Ratings> _sessions = [];

    public RaterAgreement(StimulusResults stimulus, double binSeconds)
    {
        _stimulus = stimulus;
        _bins = stimulus.Grid is { } grid ? Bins.Over(grid.StartSeconds, grid.EndSeconds, binSeconds) : default;
        _sums = new IntraclassSums(_bins.Count);
        _means = new double[_bins.Count];
    }

    public void Add(PerceiverSessions sessions)
    {
        _sessions.Clear();
        foreach (var pair in sessions.Pairs)
        {
            if (pair.IsAnalysed() && pair.Index < _stimulus.Responses.Count)
            {
                _sessions.Add(_stimulus.Responses[pair.Index].Ratings);
            }
        }

        if (_sessions.Count > 0)
        {
            _bins.Average(_sessions, _means);
            _sums.Add(_means);
        }
    }

    public AgreementRow Row()
    {
        var row = new AgreementRow { Stimulus = _stimulus.Name, Count = _sums.RaterCount, BinCount = _sums.ItemCount };
        if (_sums.Variances() is not var (bin, rater, residual))
        {
            return row with { Note = WhyEmpty() };
        }

        double? ShareOfBins(double error) => bin + error > 1e-12 * (Math.Abs(bin) + Math.Abs(rater) + residual) ? bin / (bin + error) : null;
        row = row with
        {
            AgreementOfOne = ShareOfBins(rater + residual),
            AgreementOfMean = ShareOfBins((rater + residual) / row.Count),
            ConsistencyOfOne = ShareOfBins(residual),
            ConsistencyOfMean = ShareOfBins(residual / row.Count),
        };
        if (row.AgreementOfMean is null || row.ConsistencyOfMean is null)
        {
            return row with { Note = "the perceivers' mean hardly differs between bins" };
        }

        var cells = (long)row.Count * row.BinCount;
        var missing = cells - _sums.ValueCount;
        return missing == 0 ? row : row with { Note = Invariant($"{missing} of the perceivers' {cells} bins were not rated: estimated from the rest") };
    }

    private string WhyEmpty()
    {
        if (_stimulus.Grid is null)
        {
            return EmptyCellNote.TooFewPerceivers(0);
        }

        if (_bins.Count == 0)
        {
            return Invariant($"there would be over {Bins.MostBins} bins: make them longer");
        }

        return _sums.RaterCount == 1 ? EmptyCellNote.TooFewPerceivers(1) : "too few bins were rated by two usable perceivers";
    }
}
