using System.Runtime.InteropServices;
using Empalign.Analysis.Tables;

namespace Empalign.Analysis.Summaries;

/// <summary>The estimates of a mixed model that are summarised and compared over perceivers.</summary>
internal static class MixedEstimates
{
    public static IReadOnlyList<Measure> All { get; } =
        [Measure.Beta0, Measure.Beta1, Measure.SigmaB0, Measure.SigmaB1, Measure.Sigma, Measure.VerticalDistance, Measure.MeanPhaseDistance];

    /// <summary>Those that are also correlated between methods.</summary>
    public static IReadOnlyList<Measure> Correlated { get; } = [Measure.Beta0, Measure.Beta1, Measure.Sigma];

    public static double? Value(this MixedModelRow row, Measure estimate) => estimate switch
    {
        Measure.Beta0 => row.Beta0,
        Measure.Beta1 => row.Beta1,
        Measure.SigmaB0 => row.SigmaB0,
        Measure.SigmaB1 => row.SigmaB1,
        Measure.Sigma => row.Sigma,
        Measure.VerticalDistance => row.VerticalDistance,
        Measure.MeanPhaseDistance => row.MeanPhaseDistance,
        _ => throw new ArgumentOutOfRangeException(nameof(estimate)),
    };
}

/// <summary>
/// Keeps a group's mixed-model estimates in a stream until all are known. Quartiles need every value of an estimate at once,
/// and a large study has room in memory for one estimate but not for all seven.
/// </summary>
internal sealed class EstimateSpool(Stream scratch, StimulusGroup group)
{
    private readonly List<int> _perceiversInBlocks = [];

    /// <summary>Appends whole perceivers' rows, given by perceiver and then by setting, as one run of values for each estimate.</summary>
    public void Add(MixedModelRow[] block)
    {
        var values = new double[block.Length];
        foreach (var estimate in MixedEstimates.All)
        {
            for (var i = 0; i < block.Length; i++)
            {
                values[i] = block[i].Value(estimate) ?? double.NaN;
            }

            scratch.Write(MemoryMarshal.AsBytes(values.AsSpan()));
        }

        _perceiversInBlocks.Add(block.Length / group.Settings.Count);
    }

    /// <summary>Each estimate in turn. They share their arrays, so each is valid until the next is asked for.</summary>
    public IEnumerable<ScoreColumns> Read()
    {
        var settings = group.Settings.Count;
        var scores = ScoreColumns.Missing(group.Name, default, group.Settings, _perceiversInBlocks.Sum());
        for (var e = 0; e < MixedEstimates.All.Count; e++)
        {
            var first = 0;
            foreach (var perceivers in _perceiversInBlocks)
            {
                var values = new double[perceivers * settings];
                scratch.Position = (((long)first * MixedEstimates.All.Count) + ((long)e * perceivers)) * settings * sizeof(double);
                scratch.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
                for (var i = 0; i < values.Length; i++)
                {
                    scores.Columns[i % settings][first + (i / settings)] = values[i];
                }

                first += perceivers;
            }

            yield return scores with { Measure = MixedEstimates.All[e] };
        }
    }
}
