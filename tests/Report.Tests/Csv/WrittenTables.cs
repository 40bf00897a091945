using Empalign.Analysis.Results;
using Empalign.Analysis.Summaries;
using Empalign.Report.Csv;
using Empalign.Report.Wording;

namespace Empalign.Report.Tests.Csv;

/// <summary>A run's tables, published in a temporary folder.</summary>
internal sealed class WrittenTables : IDisposable
{
    public WrittenTables(RunResults run, TableOptions options = null)
    {
        using var files = new OutputFiles(Folder.Root);
        Statistics = CsvTables.Write(new StudyAnalysis(run, options ?? new TableOptions()), files, CancellationToken.None);
        files.Publish();
    }

    public TempFolder Folder { get; } = new();

    public StudyStatistics Statistics { get; }

    public IEnumerable<string> Warnings => Statistics.Notices.Select(notice => notice.Text());

    public List<CsvRow> this[string table] => CsvRow.ReadAll(Folder[table + ".csv"]);

    public string Header(string table) => File.ReadLines(Folder[table + ".csv"]).First();

    public void Dispose() => Folder.Dispose();
}
