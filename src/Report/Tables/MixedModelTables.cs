namespace Empalign.Report.Tables;

/// <summary>What the mixed models' tables hold.</summary>
/// <param name="FitCount">The rows of mixed_models.csv that have estimates.</param>
/// <param name="BoundaryCount">Those among them with a variance of 0.</param>
/// <param name="Rows">
/// All rows of mixed_models.csv, or for a large study every <paramref name="RowStride"/>th perceiver's, counted through the groups,
/// so that there are at most <see cref="MixedModelTables.MostKeptRows"/>.
/// </param>
/// <param name="RowStride">1 when <paramref name="Rows"/> is complete.</param>
/// <param name="Summaries">Of every perceiver's estimates, by group.</param>
/// <param name="Comparisons">Likewise.</param>
internal sealed record MixedModelStatistics(
    long FitCount, long BoundaryCount, IReadOnlyList<MixedModelRow> Rows, int RowStride, IReadOnlyList<SummaryRow> Summaries, IReadOnlyList<ComparisonRow> Comparisons);

/// <summary>mixed_models.csv and mixed_blups.csv, and the summaries and comparisons of their estimates.</summary>
internal sealed class MixedModelTables
{
    public const int MostKeptRows = 20_000;

    private readonly List<SummaryRow> _summaries = [];
    private readonly List<ComparisonRow> _comparisons = [];
    private List<MixedModelRow[]> _kept = [];
    private long _perceiversSeen;
    private int _stride = 1;
    private long _fitCount;
    private long _boundaryCount;

    public static MixedModelStatistics Write(IReadOnlyList<StimulusGroup> groups, OutputFiles files, CancellationToken cancellation)
    {
        var tables = new MixedModelTables();
        using var scratch = files.OpenScratch("mixed_summary.csv");
        CsvTable.Write(files, "mixed_models.csv", MixedModelRow.Header, models =>
        CsvTable.Write(files, "mixed_blups.csv", MixedModelRow.BlupHeader, blups =>
        {
            foreach (var group in groups)
            {
                scratch.Position = 0;
                tables.AddGroup(group, models, blups, new EstimateSpool(scratch, group), cancellation);
            }
        }));
        SummaryRow.Write(files, "mixed_summary.csv", "group", tables._summaries);
        ComparisonRow.Write(files, "mixed_comparisons.csv", "group", tables._comparisons);
        return new MixedModelStatistics(
            tables._fitCount, tables._boundaryCount, [.. tables._kept.SelectMany(rows => rows)], tables._stride, tables._summaries, tables._comparisons);
    }

    private void AddGroup(StimulusGroup group, CsvTable models, CsvTable blups, EstimateSpool spool, CancellationToken cancellation)
    {
        var settings = group.Settings.Count;
        var parallel = new ParallelOptions { CancellationToken = cancellation, MaxDegreeOfParallelism = Environment.ProcessorCount };
        foreach (var block in PerceiverResults.ReadBlocks(group.Stimuli, cancellation))
        {
            // Each fit stands alone and has its own place, so the threads cannot show in the result.
            var rows = new MixedModelRow[block.Count * settings];
            Parallel.For(0, rows.Length, parallel, i => rows[i] = MixedModelRow.Of(block[i / settings], group, i % settings));
            foreach (var row in rows)
            {
                row.AddTo(models, blups);
                _fitCount += row.Fit is null ? 0 : 1;
                _boundaryCount += row.Fit?.OnBoundary == true ? 1 : 0;
            }

            spool.Add(rows);
            for (var first = 0; first < rows.Length; first += settings)
            {
                Keep(rows.AsSpan(first, settings));
            }
        }

        foreach (var estimate in spool.Read())
        {
            cancellation.ThrowIfCancellationRequested();
            _summaries.AddRange(SummaryRow.Of(estimate));
            _comparisons.AddRange(ComparisonRow.Of(estimate));
        }
    }

    /// <summary>Keeps an evenly spaced sample of perceivers, and halves it whenever it grows too large.</summary>
    private void Keep(ReadOnlySpan<MixedModelRow> perceiver)
    {
        if (_perceiversSeen++ % _stride == 0)
        {
            _kept.Add(perceiver.ToArray());
            if (_kept.Count > 1 && _kept.Count * perceiver.Length > MostKeptRows)
            {
                _kept = [.. _kept.Where((_, i) => i % 2 == 0)];
                _stride *= 2;
            }
        }
    }
}
