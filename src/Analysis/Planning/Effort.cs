using Empalign.Analysis.Methods;
using Empalign.Core.Alignment;
using Empalign.Core.Curves;
using Empalign.Core.Timing;

namespace Empalign.Analysis.Planning;

/// <summary>Rough costs on one current core. They size batches and leases, and never touch a result.</summary>
internal static class Effort
{
    private const double SecondsPerCell = 5e-9;
    private const double SecondsPerSample = 1e-7;
    private const double SecondsPerFit = 5e-5;
    private const double SecondsPerDraw = 5e-8;
    private const double SecondsPerScore = 2e-9;

    public static double SmoothSeconds(int samples) => SecondsPerFit + (samples * SecondsPerSample);

    /// <summary>Drawing surrogates and adding up their scores, without aligning them.</summary>
    public static double DrawSeconds(int draws, int settings) => draws * (SecondsPerDraw + (settings * SecondsPerScore));

    public static double AlignSeconds(Grid? grid, AlignmentSetting[] settings) => SecondsPerCell * Cells(grid, settings);

    /// <summary>The cells within all the settings' bands. run.db's numbering of surrogate jobs depends on this count.</summary>
    public static double Cells(Grid? grid, AlignmentSetting[] settings) => grid is { } on ? settings.Sum(setting => Cells(on, setting)) : 0;

    private static double Cells(Grid grid, AlignmentSetting setting)
    {
        if (!setting.GivesTiming())
        {
            return grid.Count * Math.Min(grid.Count, (2.0 * setting.BandCells(grid.Count, grid.StepSeconds)) + 1);
        }

        // Forward and backward, a lag cell of one habit costs about as much as a cell of a band.
        var lattice = LagLattice.Within(setting.NuSeconds.GetValueOrDefault());
        return (double)Movements.MostTimes(Trace.CellCount(grid)) * lattice.CellCount * lattice.HabitCount;
    }
}
