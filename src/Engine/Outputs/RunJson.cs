using System.Text;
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
    private static readonly string[] Keys =
        ["version", "begun_by_version", "format", "jobs", "failed_jobs", "options", "inputs", "warnings", "notes", "refitted"];

    private static readonly JsonSerializerOptions Layout =
        new() { WriteIndented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static void Write(Stream stream, PreparedRun run, RunStore store, RunResult result)
    {
        var (plan, notes) = run;
        var options = new JsonObject(plan.Definition.Flags().Concat(notes.InputFlags).Select(flag => KeyValuePair.Create(flag.Key, (JsonNode?)flag.Value)))
        {
            ["exclude-negative"] = notes.Tables.ExcludeNegative,
            ["curves"] = notes.Tables.Curves,
            ["bin"] = notes.Tables.BinSeconds ?? Bins.DefaultSeconds,
        };
        if (notes.Tables.Model is { } model)
        {
            options["model"] = model;
        }

        if (notes.Tables.Levels is { } levels)
        {
            options["levels"] = levels;
        }

        var inputs = notes.Sources.SelectMany(source => source.Files)
            .Select(file => new JsonObject { ["role"] = file.Role, ["path"] = Portable(file.Path, result.Folder), ["sha256"] = file.Sha256 });
        var json = new JsonObject
        {
            ["version"] = ProgramVersion.Current,
            ["begun_by_version"] = store.BegunByVersion,
            ["format"] = store.Format,
            ["jobs"] = plan.JobCount,
            ["failed_jobs"] = result.FailedJobs,
            ["options"] = options,
            ["inputs"] = new JsonArray([.. inputs]),
            ["warnings"] = new JsonArray([.. result.Warnings]),
            ["notes"] = new JsonArray([.. result.Notes]),
            ["refitted"] = new JsonArray([.. Refitted(plan, result)]),
        };
        stream.Write(Encoding.UTF8.GetBytes(TextOf(json)));
    }

    /// <summary>Whether the file that <paramref name="json"/> was read from has empalign's layout, and no key that someone added.</summary>
    public static bool HasOwnForm(JsonObject json, string path) => json.All(entry => Keys.Contains(entry.Key)) && File.ReadAllText(path) == TextOf(json);

    /// <summary>Whether the folder's tables are all there, and were written since the store was last migrated or had jobs retried.</summary>
    public static bool Describes(string folder, int format, long failedJobs) =>
        Read(folder) is { } json && $"{json["format"]}" == $"{format}" && $"{json["failed_jobs"]}" == $"{failedJobs}";

    /// <summary>Null unless the folder has a run.json of empalign's.</summary>
    public static JsonObject? Read(string folder)
    {
        try
        {
            using var file = File.Open(Path.Join(folder, OutputFiles.RunJsonName), FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            var parsed = JsonNode.Parse(file, documentOptions: new JsonDocumentOptions { AllowDuplicateProperties = false });
            return parsed is JsonObject json && json.ContainsKey("begun_by_version") ? json : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or JsonException)
        {
            return null;
        }
    }

    /// <summary>The names of the curves whose spline was refitted.</summary>
    public static IEnumerable<string> Refitted(RunPlan plan, RunResult result) =>
        plan.RefittedCurves().Union(result.Study?.Refitted.Select(key => key.ToString()) ?? []);

    private static string TextOf(JsonObject json) => json.ToJsonString(Layout) + "\n";

    // A file inside the output folder is named from there, so that the folder's own name does not show.
    private static string Portable(string path, string folder) =>
        Path.GetRelativePath(folder, path) is var inside && !inside.StartsWith("..", StringComparison.Ordinal) ? inside.Replace('\\', '/') : path;
}
