using System.Collections.Concurrent;
using Empalign.Core.Alignment;
using Empalign.Core.Curves;
using Empalign.Core.Tests.Curves;

namespace Empalign.Core.Tests.Alignment;

/// <summary>A folder's targets.csv and perceivers.csv, aligned on the paper's grid.</summary>
internal sealed class StudyFolder(string folder, bool spline)
{
    private readonly Dictionary<string, Ratings> _targets = RatingFiles.Read(Path.Combine(folder, "targets.csv"), "stimulus");
    private readonly Dictionary<string, Ratings> _perceivers = RatingFiles.Read(Path.Combine(folder, "perceivers.csv"), "perceiver", "stimulus");
    private readonly ConcurrentDictionary<Ratings, double[]> _curves = [];
    private readonly Aligner _aligner = new();

    public AlignmentResult Align(string perceiver, string stimulus, AlignmentSetting setting)
    {
        var target = _targets[stimulus];
        var grid = new Grid(target.TimesSeconds[0], target.TimesSeconds[^1], 300);
        double[] Curve(Ratings ratings) => _curves.GetOrAdd(ratings, _ => Resampling.OnGrid(ratings, grid, new Smoothing(spline)));
        return _aligner.Align(Curve(target), Curve(_perceivers[$"{perceiver}|{stimulus}"]), grid.StepSeconds, setting);
    }

    /// <summary>Each row of the folder's alignments.csv, beside our measures for it.</summary>
    public List<(CsvRow Expected, Measures Actual)> AlignReferenceRows() =>
        [.. CsvRow.ReadAll(Path.Combine(folder, "alignments.csv")).Select(row => (row, Align(row["perceiver"], row["stimulus"], SettingOf(row)).Measures))];

    private static AlignmentSetting SettingOf(CsvRow row) => row["method"] switch
    {
        "none" => AlignmentSetting.None,
        "fixed" => AlignmentSetting.Fixed(row.Number("nu")),
        "unpenalized" => AlignmentSetting.Unpenalized,
        "l2" => AlignmentSetting.L2(),
        "penalized" => AlignmentSetting.Penalized(row.Number("nu")),
        "smooth" => AlignmentSetting.Smooth(row.Number("nu")),
        var other => throw new InvalidDataException($"Unknown method {other}."),
    };
}
