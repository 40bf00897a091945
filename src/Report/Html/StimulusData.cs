using System.Text.Json;
using Empalign.Analysis.Planning;
using Empalign.Analysis.Results;
using Empalign.Analysis.Studies;
using Empalign.Analysis.Summaries;
using Empalign.Core.Alignment;
using Empalign.Core.Curves;
using Empalign.Core.Timing;

namespace Empalign.Report.Html;

/// <summary>Writes a stimulus's points to plot, its group lag and the explorer's pairs, from one pass over its results.</summary>
/// <param name="json">The page's data.</param>
/// <param name="run">The results.</param>
/// <param name="selection">What the page holds.</param>
/// <param name="listed">Those in the table of perceivers, whose rows open the explorer.</param>
internal sealed class StimulusData(Utf8JsonWriter json, RunResults run, StudySelection selection, HashSet<(string Perceiver, string? Session)> listed)
{
    private const int MostDots = 500;
    private const int MostDotsInAll = 300_000;
    private const int MostLagPoints = 1_000;
    private const int MostLagPointsInAll = 400_000;

    private readonly ExplorerBudget _budget = new(run, selection);

    public void Write(StimulusResults stimulus, CancellationToken cancellation)
    {
        var grid = stimulus.Grid ?? new Grid(0, 1, 2);
        var workspace = new double[grid.Count];
        var lagPoints = Spread.Indices(grid.Count, Math.Min(MostLagPoints, MostLagPointsInAll / selection.CellCount));
        var lags = Array.ConvertAll(selection.Settings, _ => new GroupLag(grid, lagPoints));
        var sample = new PairSample(Explorable(stimulus), selection.HeadlineIndex);
        var perceivers = PerceiverSessions.PerceiversOf(stimulus);
        var dotted = Spread.Indices(perceivers.Count, Math.Min(MostDots, MostDotsInAll / selection.CellCount));
        var unalignedDots = new double[dotted.Length];
        var dots = Array.ConvertAll(selection.Settings, _ => new double[dotted.Length]);
        var dot = 0;
        foreach (var (place, sessions) in PerceiverSessions.Of(stimulus.Pairs(cancellation)).Index())
        {
            sessions.Pairs.ForEach(sample.Add);
            for (var s = 0; s < lags.Length; s++)
            {
                lags[s].Add(sessions.Outcomes(selection.Settings[s]).Select(outcome => outcome.Lag), workspace);
            }

            if (dot < dotted.Length && dotted[dot] == place)
            {
                for (var s = 0; s < dots.Length; s++)
                {
                    dots[s][dot] = sessions.Mean(selection.Settings[s], (_, result) => result.Outcome?.Measures.R);
                }

                unalignedDots[dot++] = sessions.Mean(selection.HeadlineIndex, (pair, _) => pair.UnalignedR);
            }
        }

        json.WriteString("name", stimulus.Name);
        json.WriteNumber("pairCount", stimulus.Keys.Count);
        json.WriteNumber("perceiverCount", perceivers.Count);
        json.WriteNumber("start", grid.StartSeconds);
        json.WriteNumber("step", grid.StepSeconds);
        json.WriteNumber("gridCount", stimulus.Grid?.Count ?? 0);
        json.WriteTexts("dotNames", Spread.Of(perceivers, dotted.Length));
        json.Property("unalignedDots").Series(unalignedDots);
        json.Property("bySetting").List(lags.Index(), lag =>
        {
            json.WriteStartArray();
            json.Series(dots[lag.Index]).Exact(lag.Item.Count).Series(lag.Item.MeanSeconds()).Series(lag.Item.SdSeconds()).WriteEndArray();
        });
        WriteExplorer(stimulus, grid, sample, cancellation);
    }

    /// <summary>All the pairs that fit, or an even spread of the listed ones. Each stimulus's starts one further on, so that more rows have a curve.</summary>
    private int[] Explorable(StimulusResults stimulus)
    {
        var all = Enumerable.Range(0, stimulus.Keys.Count);
        if (stimulus.Keys.Count <= _budget.PairsPerStimulus)
        {
            return [.. all];
        }

        var inTable = all.Where(index => listed.Contains((stimulus.Keys[index].Perceiver, stimulus.Keys[index].Session))).DefaultIfEmpty().ToList();
        var spread = Spread.Indices(inTable.Count, _budget.PairsPerStimulus - PairSample.ExtremeCount);
        return [.. spread.Select(place => inTable[(place + selection.PlaceOf(stimulus.Name)) % inTable.Count]).Order()];
    }

    private void WriteExplorer(StimulusResults stimulus, Grid grid, PairSample sample, CancellationToken cancellation)
    {
        var points = _budget.PointsOf(grid.Count);
        var pairs = sample.Pairs();

        // Smoothing the ratings again is most of the work, and the threads cannot show in the result.
        var curves = new PairCurves?[pairs.Count];
        Parallel.For(0, pairs.Count, new ParallelOptions { CancellationToken = cancellation, MaxDegreeOfParallelism = Environment.ProcessorCount }, i =>
            curves[i] = pairs[i].Settings.Any(result => result.Outcome is not null) ? stimulus.ReadCurves(pairs[i].Index) : null);

        json.WritePropertyName("target");
        WriteCurve(run.Consensus ? null : Array.Find(curves, found => found is not null)?.Target, points);
        var next = 0;
        json.WriteTable("pairs", "perceiver,session,distinction,unalignedR,target,observed,alignments", pairs, pair =>
        {
            var own = curves[next++];
            json.Text(pair.Key.Perceiver).Text(pair.Key.Session).Text(sample.Distinction(pair)).Number(pair.UnalignedR);
            WriteCurve(run.Consensus ? own?.Target : null, points);
            WriteCurve(own?.Observed, points);
            json.List(selection.Settings, s =>
            {
                json.WriteStartArray();
                WriteAlignment(pair.Settings[s], own, grid, points);
                json.WriteEndArray();
            });
        });
    }

    private void WriteAlignment(SettingResult result, PairCurves? curves, Grid grid, int points)
    {
        json.Text(result.Status.Name());
        if (result.Outcome is not { Measures: var measures, Lag: var lag } || curves is null)
        {
            return;
        }

        json.Number(measures.R).Number(measures.PhaseDistance).Number(measures.MeanLagSeconds).Number(measures.MaxAbsLagSeconds);
        if (points == grid.Count && lag is Warp warp)
        {
            json.Steps(warp);
        }
        else
        {
            WriteLagCurve(lag, curves.Observed, grid, points);
        }

        if (result.Chance is not null || result.Outcome.Timing is not null)
        {
            json.Number(result.ChanceR()).Number(result.Chance?.P).Number(result.Outcome.Timing?.Evidence);
        }
    }

    private void WriteLagCurve(LagCurve lag, double[] observed, Grid grid, int points)
    {
        var curve = new double[grid.Count];
        json.WriteStartArray();

        // From a whole lag curve the page works out the aligned one.
        lag.Apply(observed, curve);
        WriteCurve(points == grid.Count ? null : curve, points);
        AlignedCurves.LagSeconds(lag, grid, curve);
        WriteCurve(curve, points);
        if (lag is LagBand band)
        {
            var highCells = new double[grid.Count];
            band.Bounds(curve, highCells);
            foreach (var cells in new[] { curve, highCells })
            {
                json.Series(Array.ConvertAll(Spread.Thin(cells, ExplorerBudget.BandPoints(points)), bound => bound * grid.StepSeconds));
            }
        }

        json.WriteEndArray();
    }

    private Utf8JsonWriter WriteCurve(double[]? curve, int points) => curve is null ? json.Text(null) : json.Series(Spread.Thin(curve, points));
}
