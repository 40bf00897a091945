using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Empalign.Analysis.Planning;
using Empalign.Analysis.Summaries;
using Empalign.Coordinator.Storage;
using Empalign.Engine.Preparing;
using Empalign.Protocol;
using Empalign.Report;
using Empalign.Report.Wording;

namespace Empalign.Engine.Outputs;

/// <summary>run.json: what made the tables beside it. It holds no time or machine, so the same run gives the same bytes.</summary>
internal static class RunJson
{
    public const string FileName = OutputFiles.Seal;

    public static JsonWriterOptions Layout { get; } =
        new() { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static void Write(Stream stream, PreparedRun run, RunStore store, RunResult result)
    {
        var (plan, notes) = run;
        using (var json = new Utf8JsonWriter(stream, Layout))
        {
            json.WriteStartObject();
            json.WriteString("version", ProgramVersion.Current);
            json.WriteString("begun_by_version", store.BegunByVersion);
            json.WriteNumber("format", store.Format);
            json.WriteNumber("jobs", plan.JobCount);
            json.WriteNumber("failed_jobs", result.FailedJobs);
            json.WriteStartObject("options");
            foreach (var (flag, value) in plan.Definition.Flags().Concat(notes.InputFlags))
            {
                json.WriteString(flag, value);
            }

            json.WriteBoolean("exclude-negative", notes.Tables.ExcludeNegative);
            json.WriteBoolean("curves", notes.Tables.Curves);
            json.WriteNumber("bin", notes.Tables.BinSeconds ?? Bins.DefaultSeconds);
            if (notes.Tables.Model is { } model)
            {
                json.WriteString("model", model);
            }

            json.WriteEndObject();
            json.WriteStartArray("inputs");
            foreach (var file in notes.Sources.SelectMany(source => source.Files))
            {
                json.WriteStartObject();
                json.WriteString("role", file.Role);
                json.WriteString("path", Portable(file.Path, result.Folder));
                json.WriteString("sha256", file.Sha256);
                json.WriteEndObject();
            }

            json.WriteEndArray();
            WriteTexts(json, "warnings", result.Warnings);
            WriteTexts(json, "notes", result.Notes);
            WriteTexts(json, "refitted", Refitted(plan, result));
            json.WriteEndObject();
        }

        stream.Write("\n"u8);
    }

    /// <summary>Whether the folder's tables are all there, and were written since the store was last migrated or had jobs retried.</summary>
    public static bool Describes(string folder, int format, long failedJobs)
    {
        try
        {
            using var file = File.Open(Path.Join(folder, FileName), FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            return JsonNode.Parse(file) is JsonObject json && $"{json["format"]}" == $"{format}" && $"{json["failed_jobs"]}" == $"{failedJobs}";
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or JsonException)
        {
            return false;
        }
    }

    /// <summary>The names of the curves whose spline was refitted.</summary>
    public static IEnumerable<string> Refitted(RunPlan plan, RunResult result) =>
        plan.RefittedCurves().Union(result.Study?.Refitted.Select(key => key.ToString()) ?? []);

    private static void WriteTexts(Utf8JsonWriter json, string name, IEnumerable<string> texts)
    {
        json.WriteStartArray(name);
        foreach (var text in texts)
        {
            json.WriteStringValue(text);
        }

        json.WriteEndArray();
    }

    // A file inside the output folder is named from there, so that the folder's own name does not show.
    private static string Portable(string path, string folder) =>
        Path.GetRelativePath(folder, path) is var inside && !inside.StartsWith("..", StringComparison.Ordinal) ? inside.Replace('\\', '/') : path;
}
