using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using static Empalign.ReleaseComparison.DifferenceException;

namespace Empalign.ReleaseComparison;

/// <summary>Compares what the programs wrote. The current one may add files, columns at the end, and keys.</summary>
internal static partial class Outputs
{
    /// <param name="released">The release's output folder.</param>
    /// <param name="current">The current program's.</param>
    /// <param name="allowance">The cells that may differ.</param>
    /// <param name="mayBeSplineR">Whether run.json may call the first release's spline by its new name.</param>
    public static void Compare(string released, string current, Allowance allowance, bool mayBeSplineR)
    {
        var names = new DirectoryInfo(released).GetFiles().Select(file => file.Name).Order().ToList();
        var tables = names.FindAll(name => Path.GetExtension(name) == ".csv");
        ThrowUnless(tables.Count > 0, $"{released} has no tables.");
        names.ForEach(name => ThrowUnless(new FileInfo(Path.Combine(current, name)) is { Exists: true, Length: > 0 }, $"{current} lacks {name}."));
        tables.ForEach(name => CompareTable(Path.Combine(released, name), Path.Combine(current, name), allowance));
        CompareManifest(ReadManifest(released), ReadManifest(current), mayBeSplineR);
    }

    /// <summary>Every key of the release is there, with its value.</summary>
    public static void CompareJson(JsonNode? released, JsonNode? current, string place, double tolerance = 0)
    {
        switch (released, current)
        {
            case (JsonObject before, JsonObject now):
                foreach (var (key, value) in before)
                {
                    ThrowUnless(now.ContainsKey(key), $"{place} lacks {key}.");
                    CompareJson(value, now[key], $"{place} {key}", tolerance);
                }

                break;
            case (JsonArray before, JsonArray now) when before.Count == now.Count:
                for (var i = 0; i < before.Count; i++)
                {
                    CompareJson(before[i], now[i], $"{place}[{i}]", tolerance);
                }

                break;
            case (JsonValue before, JsonValue now) when before.TryGetValue(out double was) && now.TryGetValue(out double value) && Math.Abs(value - was) < tolerance:
                break;
            default:
                ThrowUnless(JsonNode.DeepEquals(released, current), $"{place} was {released?.ToJsonString()}, and is {current?.ToJsonString()}.");
                break;
        }
    }

    private static void CompareTable(string released, string current, Allowance allowance)
    {
        if (File.ReadAllBytes(released).SequenceEqual(File.ReadAllBytes(current)))
        {
            return;
        }

        var (before, now) = (ReadRows(released), ReadRows(current));
        var header = before[0];
        ThrowUnless(now[0].Take(header.Count).SequenceEqual(header), $"{current} does not start with the columns {string.Join(',', header)}.");
        ThrowUnless(now.Count == before.Count, $"{current} has {now.Count - 1} rows, not {before.Count - 1}.");
        for (var row = 1; row < before.Count; row++)
        {
            ThrowUnless(now[row].Count == now[0].Count, $"{current}, row {row}, is not as wide as its header.");
            foreach (var column in Enumerable.Range(0, header.Count).Where(column => before[row][column] != now[row][column]))
            {
                ThrowUnless(
                    allowance(Path.GetFileName(released), header.Zip(before[row]).ToDictionary(), header[column]),
                    $"{current}, row {row}: {header[column]} was '{before[row][column]}', and is '{now[row][column]}'.");
            }
        }
    }

    private static void CompareManifest(JsonObject released, JsonObject current, bool mayBeSplineR)
    {
        var isFirstRelease = !released.ContainsKey("refitted");
        string[] mayChange = ["version", "begun_by_version", "format", "warnings", "notes"];
        foreach (var key in mayChange.Where(released.ContainsKey))
        {
            ThrowUnless(current[key]?.GetValueKind() == released[key]?.GetValueKind(), $"run.json lacks {key}, or has another kind of value there.");
        }

        // Warnings and notes are for people, so their words, order and number may change. A curve that was warned of may now be listed as refitted.
        var warned = released["warnings"] is JsonArray { Count: > 0 };
        var isNewlyRefitted = isFirstRelease && current["refitted"] is JsonArray { Count: > 0 };
        var stillTells = current["warnings"] is JsonArray { Count: > 0 } || isNewlyRefitted;
        ThrowUnless(stillTells || !warned, $"run.json no longer warns: {released["warnings"]}");
        Array.ForEach(mayChange, key => released.Remove(key));
        if (isFirstRelease && mayBeSplineR && current["options"] is JsonObject options && (string?)options["smooth"] == "spline-r")
        {
            options["smooth"] = "spline";
        }

        CompareJson(released, current, "run.json");
    }

    private static JsonObject ReadManifest(string folder) =>
        JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "run.json"))) as JsonObject ?? throw new DifferenceException($"{folder}/run.json is no object.");

    // Cells keep their quotes, a byte-order mark or a carriage return, so that a change to any of them shows.
    private static List<List<string>> ReadRows(string path)
    {
        var text = System.Text.Encoding.UTF8.GetString(File.ReadAllBytes(path));
        var rows = Row().Matches(text);
        ThrowUnless(rows.Sum(row => row.Length) == text.Length, $"{path} is not whole rows of CSV.");
        return [.. rows.Select(row => row.Groups["cell"].Captures.Select(cell => cell.Value).ToList())];
    }

    [GeneratedRegex("""\G(?<cell>("[^"]*")+|[^,\n]*)(,(?<cell>("[^"]*")+|[^,\n]*))*\n""", RegexOptions.ExplicitCapture)]
    private static partial Regex Row();
}
