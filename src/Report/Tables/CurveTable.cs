using Empalign.Analysis.Planning;
using Empalign.Analysis.Results;
using Empalign.Core.Curves;

namespace Empalign.Report.Tables;

/// <summary>curves.csv: every grid point of every alignment that has a warp.</summary>
internal static class CurveTable
{
    public static void Write(RunResults run, OutputFiles files, CancellationToken cancellation) =>
        CsvTable.Write(files, "curves.csv", "perceiver,stimulus,method,nu,time,target,observed,aligned,lag", table =>
        {
            foreach (var stimulus in run.Stimuli)
            {
                if (stimulus.Grid is { } grid)
                {
                    Add(table, stimulus, grid, cancellation);
                }
            }
        });

    private static void Add(CsvTable table, StimulusResults stimulus, Grid grid, CancellationToken cancellation)
    {
        double[] gamma = new double[grid.Count], aligned = new double[grid.Count];
        foreach (var pair in stimulus.Pairs())
        {
            PairCurves? curves = null;
            for (var s = 0; s < pair.Settings.Count; s++)
            {
                cancellation.ThrowIfCancellationRequested();
                if (pair.Settings[s].Outcome is not { Lag: var warp })
                {
                    continue;
                }

                curves ??= stimulus.ReadCurves(pair.Index);
                warp.Positions(gamma);
                warp.Apply(curves.Observed, aligned);
                for (var k = 0; k < grid.Count; k++)
                {
                    table.Text(pair.Key.Perceiver).Text(stimulus.Name).Setting(stimulus.Settings[s]).Number(grid.TimeAt(k))
                        .Number(curves.Target[k]).Number(curves.Observed[k]).Number(aligned[k]).Number((gamma[k] - k) * grid.StepSeconds)
                        .EndRow();
                }
            }
        }
    }
}
