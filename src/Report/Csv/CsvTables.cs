using Empalign.Analysis.Summaries;
using Empalign.Analysis.Tables;

namespace Empalign.Report.Csv;

/// <summary>Writes the tables that a finished run and its options call for. The caller publishes them.</summary>
internal static class CsvTables
{
    public static StudyStatistics Write(StudyAnalysis study, OutputFiles files, CancellationToken cancellation)
    {
        var shape = study.Shape;
        var tables = TableCatalog.OfStudy
            .Where(source => source.Table.IsWrittenFor(shape))
            .Select(source => (Source: source, File: Open(source.Table, shape, files)))
            .ToList();
        var sinks = tables.Aggregate(new RowSinks(), (others, table) => table.Source.WithSink?.Invoke(others, table.File.Add) ?? others);
        var statistics = study.Summarise(sinks, shape.HasGroups ? files.OpenScratch(SummaryRow.MixedTable.FileName) : null, cancellation);
        foreach (var (source, file) in tables)
        {
            file.EndWith(source.WithSink is null ? source.Rows(study, () => statistics, cancellation) : []);
        }

        return statistics;
    }

    public static void Write(SimulationStatistics statistics, OutputFiles files)
    {
        var shape = new TableShape { HasHumanRaters = statistics.Options.HasHumanRaters };
        Open(SimulationRow.Table, shape, files).EndWith(statistics.Rows.Concat(shape.HasHumanRaters ? statistics.Pooled : []));
        if (statistics.Options.Effect is not null)
        {
            Open(SimulatedEffectRow.Table, shape, files).EndWith(statistics.Effects);
        }
    }

    private static CsvFile Open(OutputTable table, TableShape shape, OutputFiles files) => new(files.Create(table.FileName), table.ColumnsFor(shape));
}
