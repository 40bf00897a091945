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
            .Select(source => (Source: source, File: new CsvFile(source.Table, shape, files)))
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
        new CsvFile(SimulationRow.Table, shape, files).EndWith(statistics.Rows.Concat(shape.HasHumanRaters ? statistics.Pooled : []));
    }

    /// <summary>A table that is being written.</summary>
    private sealed class CsvFile
    {
        private readonly TableColumn[] _columns;
        private readonly CsvWriter _writer;

        public CsvFile(OutputTable table, TableShape shape, OutputFiles files)
        {
            _columns = table.ColumnsFor(shape);
            _writer = new CsvWriter(files.Create(table.FileName));
            Array.ForEach(_columns, column => _writer.Text(column.Title));
            _writer.EndRow();
        }

        public void Add(object row)
        {
            foreach (var column in _columns)
            {
                _ = column.Number is { } number ? _writer.Number(number(row)) : _writer.Text(column.Text?.Invoke(row));
            }

            _writer.EndRow();
        }

        public void EndWith(IEnumerable<object> rows)
        {
            foreach (var row in rows)
            {
                Add(row);
            }

            _writer.Flush();
        }
    }
}
