using Empalign.Core.Alignment;
using Empalign.Core.Curves;

namespace Empalign.Analysis.Planning;

/// <summary>Rough costs on one current core. They size batches and leases, and never touch a result.</summary>
internal static class Effort
{
    private const double SecondsPerCell = 5e-9;
    private const double SecondsPerSample = 1e-7;
    private const double SecondsPerFit = 5e-5;

    public static double SmoothSeconds(int samples) => SecondsPerFit + (samples * SecondsPerSample);

    public static double AlignSeconds(Grid? grid, AlignmentSetting[] settings) => SecondsPerCell * Cells(grid, settings);

    /// <summary>The cells within all the settings' bands. run.db's numbering of surrogate jobs depends on this count.</summary>
    public static double Cells(Grid? grid, AlignmentSetting[] settings) => grid is { } on
        ? settings.Sum(setting => on.Count * Math.Min(on.Count, (2.0 * setting.BandCells(on.Count, on.StepSeconds)) + 1))
        : 0;
}
