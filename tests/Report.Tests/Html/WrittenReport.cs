using System.Text.Json;
using Empalign.Analysis.Results;
using Empalign.Analysis.Summaries;
using Empalign.Report.Html;
using Empalign.Report.Tests.Csv;

namespace Empalign.Report.Tests.Html;

/// <summary>The size of a run's report.html, and the data in it.</summary>
internal sealed record WrittenReport(long Bytes, JsonElement Data)
{
    public static RunDescription Plain { get; } = new("1.2.3+abc", new Dictionary<string, string>(), [], Synthetic: false);

    public JsonElement Study => Data.GetProperty("study");

    public string Paragraph => Data.GetProperty("paragraph").GetString();

    public static WrittenReport Of(RunResults run, TableOptions options = null, RunDescription description = null)
    {
        using var tables = new WrittenTables(run, options);
        return Of(run, tables.Statistics, description);
    }

    public static WrittenReport Of(RunResults run, StudyStatistics statistics, RunDescription description = null)
    {
        using var folder = new TempFolder();
        using var files = new OutputFiles(folder.Root);
        HtmlReport.Write(run, statistics, description ?? Plain, files, CancellationToken.None);
        files.Publish();

        // A browser, too, ends the data at the first closing tag.
        var json = File.ReadAllText(folder["report.html"]).Split("id=\"data\">")[1].Split("</script")[0];
        return new WrittenReport(new FileInfo(folder["report.html"]).Length, JsonDocument.Parse(json).RootElement);
    }

    /// <summary>The rows of one of the page's tables, without the column names.</summary>
    public static List<JsonElement> Rows(JsonElement owner, string table) => [.. owner.GetProperty(table).EnumerateArray().Skip(1)];
}
