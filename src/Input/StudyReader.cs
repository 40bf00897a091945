using System.Globalization;
using System.Security.Cryptography;
using CsvHelper;
using Empalign.Core.Curves;
using Empalign.Core.Studies;

namespace Empalign.Input;

/// <summary>A study, with the files it came from and what looked wrong in them.</summary>
internal sealed record StudyReading(Study Study, IReadOnlyList<InputFile> Files, IReadOnlyList<string> Warnings);

/// <summary>Reads a study from plain long CSV.</summary>
internal static class StudyReader
{
    public static StudyReading Read(string targets, string perceivers, InputOptions options)
    {
        var consensus = targets == "consensus";
        var truth = (consensus ? [] : Rows(targets, "stimulus", "time", "rating")).ToLookup(row => row[0]);
        var stimuli = Rows(perceivers, "perceiver", "stimulus", "time", "rating").GroupBy(row => row[1]).OrderBy(rows => rows.Key, NameOrder.Instance)
            .Select(rows => new Stimulus(rows.Key, Curve(truth[rows.Key]),
                [.. rows.GroupBy(row => row[0]).OrderBy(own => own.Key, NameOrder.Instance).Select(own => new Response(own.Key, Curve(own)))]));
        InputFile[] files = consensus ? [Hash("perceivers", perceivers)] : [Hash("targets", targets), Hash("perceivers", perceivers)];
        return new(new Study([.. stimuli], consensus), files, []);
    }

    public static InputFile Hash(string role, string path) => new(role, path, Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(path))));

    public static List<string[]> Rows(string path, params string[] columns)
    {
        if (!File.Exists(path))
        {
            throw new InputException($"{path}: there is no such file.");
        }

        using var reader = CsvReader.FromFile(path, new CsvReaderOptions { HasHeader = false });
        var rows = new List<string[]>();
        while (reader.Read())
        {
            rows.Add([.. Enumerable.Range(0, reader.FieldCount).Select(index => reader.GetString(index))]);
        }

        return columns.Length == 0 ? rows
            : rows.Count > 0 && rows[0].SequenceEqual(columns) ? rows[1..]
            : throw new InputException($"{path}: the header must be {string.Join(',', columns)}.");
    }

    public static double Number(string text) => text is "" or "NA" or "." ? double.NaN
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value
        : throw new InputException($"'{text}' is not a number.");

    private static Ratings Curve(IEnumerable<string[]> rows)
    {
        var samples = rows.Select(row => (Time: Number(row[^2]), Value: Number(row[^1]))).Where(sample => double.IsFinite(sample.Time + sample.Value)).Order().ToList();
        return new([.. samples.Select(sample => sample.Time)], [.. samples.Select(sample => sample.Value)]);
    }
}
