using Empalign.Core.Curves;

namespace Empalign.Core.Tests.Curves;

/// <summary>Reads long CSV files of ratings.</summary>
internal static class RatingFiles
{
    /// <summary>Each curve, under its cells of <paramref name="keyColumns"/> joined by '|'.</summary>
    public static Dictionary<string, Ratings> Read(string path, params string[] keyColumns) =>
        CsvRow.ReadAll(path).GroupBy(row => row.Key(keyColumns)).ToDictionary(curve => curve.Key, curve =>
        {
            var samples = curve.Where(row => row["rating"] is not ("" or "NA" or "NaN" or "."))
                .Select(row => (Time: row.Number("time"), Value: row.Number("rating"))).Order().ToArray();
            return new Ratings([.. samples.Select(sample => sample.Time)], [.. samples.Select(sample => sample.Value)]);
        });
}
