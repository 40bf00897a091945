using Empalign.Analysis.Planning;
using Empalign.Analysis.Results;
using Empalign.Analysis.Studies;
using Empalign.Analysis.Tables;
using Empalign.Core.Alignment;
using Empalign.Core.Curves;
using Empalign.Core.Timing;

namespace Empalign.Analysis.Summaries;

/// <summary>The rows of alignments.csv: one for every pair and setting, whatever its status.</summary>
internal static class AlignmentScores
{
    public static AlignmentRow Of(StimulusResults stimulus, PairResult pair, int settingIndex)
    {
        var setting = stimulus.Settings[settingIndex];
        var result = pair.Settings[settingIndex];
        var measures = result.Outcome?.Measures;
        return new AlignmentRow
        {
            Perceiver = pair.Key.Perceiver,
            Stimulus = stimulus.Name,
            Session = pair.Key.Session,
            Method = setting.Method,
            NuSeconds = setting.NuSeconds,
            Status = result.Status.Name(),
            R = measures?.R,
            FisherZ = measures?.FisherZ,
            PhaseDistance = measures?.PhaseDistance,
            AmplitudeDistance = measures?.AmplitudeDistance,
            MeanLagSeconds = measures?.MeanLagSeconds,
            MaxAbsLagSeconds = measures?.MaxAbsLagSeconds,
            Coverage = pair.Coverage,
            ChanceR = result.ChanceR(),
            ExcessZ = result.ExcessZ(),
            PChance = result.Chance?.P,
            OwnLagSeconds = result.Outcome?.Timing?.OwnLagSeconds,
            Evidence = result.Outcome?.Timing?.Evidence,
        };
    }
}

/// <summary>The rows of curves.csv: every grid point of every alignment that has a lag curve.</summary>
internal static class AlignedCurves
{
    public static IEnumerable<CurveRow> Of(RunResults run, CancellationToken cancellation) =>
        run.Stimuli.SelectMany(stimulus => stimulus.Grid is { } grid ? Of(stimulus, grid, cancellation) : []);

    /// <summary>Fills <paramref name="lagSeconds"/> with the lag at each of the grid's points.</summary>
    public static void LagSeconds(LagCurve lag, Grid grid, Span<double> lagSeconds)
    {
        lag.Lags(lagSeconds);
        var stepSeconds = grid.StepSeconds;
        foreach (ref var value in lagSeconds)
        {
            value *= stepSeconds;
        }
    }

    private static IEnumerable<CurveRow> Of(StimulusResults stimulus, Grid grid, CancellationToken cancellation)
    {
        var lagSeconds = new double[grid.Count];
        var aligned = new double[grid.Count];
        var lowCells = new double[grid.Count];
        var highCells = new double[grid.Count];
        foreach (var pair in stimulus.Pairs(cancellation))
        {
            PairCurves? curves = null;
            foreach (var (setting, result) in stimulus.Settings.Zip(pair.Settings))
            {
                cancellation.ThrowIfCancellationRequested();
                if (result.Outcome is not { Lag: var lag })
                {
                    continue;
                }

                curves ??= stimulus.ReadCurves(pair.Index);
                LagSeconds(lag, grid, lagSeconds);
                lag.Apply(curves.Observed, aligned);
                var band = lag as LagBand;
                band?.Bounds(lowCells, highCells);
                for (var k = 0; k < grid.Count; k++)
                {
                    yield return new CurveRow
                    {
                        Perceiver = pair.Key.Perceiver,
                        Stimulus = stimulus.Name,
                        Session = pair.Key.Session,
                        Method = setting.Method,
                        NuSeconds = setting.NuSeconds,
                        TimeSeconds = grid.TimeAt(k),
                        Target = curves.Target[k],
                        Observed = curves.Observed[k],
                        Aligned = aligned[k],
                        LagSeconds = lagSeconds[k],
                        LagLowSeconds = band is null ? null : lowCells[k] * grid.StepSeconds,
                        LagHighSeconds = band is null ? null : highCells[k] * grid.StepSeconds,
                    };
                }
            }
        }
    }
}
