using Empalign.Analysis.Methods;
using Empalign.Analysis.Models;
using Empalign.Analysis.Results;
using Empalign.Analysis.Studies;
using Empalign.Analysis.Tables;
using Empalign.Core.Alignment;

namespace Empalign.Analysis.Summaries;

/// <summary>Gathers each rating's scores as the results go by, for the statistics that need the whole study at once.</summary>
internal sealed class ScorePass : IResultCheck
{
    private readonly RatingKey[] _keys;
    private readonly List<(int Setting, Outcome Outcome)> _outcomes;
    private readonly IReadOnlyList<RaterLags> _lagsByNu;
    private int _added;

    public ScorePass(RunResults run)
    {
        _keys = [.. run.Stimuli.SelectMany(stimulus => stimulus.Keys)];
        _lagsByNu = run.Timing?.ByNu ?? [];
        var settings = run.Stimuli.Count > 0 ? run.Stimuli[0].Settings : [];
        _outcomes =
        [
            .. from measure in new[] { Measure.FisherZ, Measure.OwnLag, Measure.MeanLag }
               from setting in settings.Index()
               where measure == Measure.FisherZ || setting.Item.GivesTiming()
               select (setting.Index, new Outcome(measure, setting.Item, new double[_keys.Length])),
        ];
    }

    public void Add(StimulusResults stimulus, PairResult pair)
    {
        foreach (var (setting, outcome) in _outcomes)
        {
            outcome.Values[_added] = pair.Settings[setting] is { Status: PairStatus.Ok, Outcome: { } aligned } ? ValueOf(outcome.Measure, aligned) : double.NaN;
        }

        _added++;
    }

    public IEnumerable<SummaryNotice> Notices() => [];

    /// <summary>Pooled lags agree across a perceiver's stimuli by construction, so the lag here is each pair's own.</summary>
    public ReliabilityRow[] Reliability(CancellationToken cancellation) => Reliabilities.Of(TableWith(Measure.OwnLag), cancellation);

    /// <summary>Its lags are the pooled ones, and then the profiles. A weak pair's own is drawn to 0, so a less accurate group would seem less late.</summary>
    public ModelStatistics Model(Formula formula, CancellationToken cancellation) =>
        ModelStatistics.Of(formula, TableWith(Measure.MeanLag).WithProfiles(_lagsByNu), cancellation);

    /// <summary>One setting's Fisher z and, if asked for and it has them, its own lags.</summary>
    public ScoreTable TableOf(AlignmentSetting setting, bool withLags) => new(
        _keys, [.. TableWith(withLags ? Measure.OwnLag : Measure.FisherZ).Outcomes.Where(outcome => outcome.Setting == setting)]);

    private static double ValueOf(Measure measure, AlignmentOutcome aligned) => measure switch
    {
        Measure.FisherZ => aligned.Measures.FisherZ,
        Measure.MeanLag => aligned.Measures.MeanLagSeconds,
        _ => aligned.Timing?.OwnLagSeconds ?? double.NaN,
    };

    private ScoreTable TableWith(Measure lag) =>
        new(_keys, [.. _outcomes.Select(entry => entry.Outcome).Where(outcome => outcome.Measure == Measure.FisherZ || outcome.Measure == lag)]);
}
