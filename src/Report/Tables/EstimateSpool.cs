using System.Runtime.InteropServices;

namespace Empalign.Report.Tables;

/// <summary>
/// Keeps a group's mixed-model estimates on disk until all are known. Quartiles need every value of an estimate at once,
/// and a large study has room in memory for one estimate but not for all seven.
/// </summary>
internal sealed class EstimateSpool(Stream scratch, StimulusGroup group)
{
    private readonly List<int> _perceiversInBlocks = [];

    /// <summary>Appends whole perceivers' rows, given by perceiver and then by setting, as one run of values for each estimate.</summary>
    public void Add(MixedModelRow[] block)
    {
        var values = new double[block.Length];
        foreach (var estimate in MixedModelRow.Estimates)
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
        for (var e = 0; e < MixedModelRow.Estimates.Count; e++)
        {
            var first = 0;
            foreach (var perceivers in _perceiversInBlocks)
            {
                var values = new double[perceivers * settings];
                scratch.Position = (((long)first * MixedModelRow.Estimates.Count) + ((long)e * perceivers)) * settings * sizeof(double);
                scratch.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
                for (var i = 0; i < values.Length; i++)
                {
                    scores.Columns[i % settings][first + (i / settings)] = values[i];
                }

                first += perceivers;
            }

            yield return scores with { Measure = MixedModelRow.Estimates[e] };
        }
    }
}
