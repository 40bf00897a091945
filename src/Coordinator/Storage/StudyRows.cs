using System.Runtime.InteropServices;
using Empalign.Analysis.Studies;
using Empalign.Core.Curves;
using Microsoft.Data.Sqlite;

namespace Empalign.Coordinator.Storage;

/// <summary>A study's ratings as rows of run.db, with times and values as little-endian doubles.</summary>
internal static class StudyRows
{
    public const string Schema = """
        CREATE TABLE stimuli (id INTEGER PRIMARY KEY, name TEXT NOT NULL, times BLOB NOT NULL, ratings BLOB NOT NULL);
        CREATE TABLE responses (id INTEGER PRIMARY KEY, stimulus INTEGER NOT NULL, perceiver TEXT NOT NULL, times BLOB NOT NULL, ratings BLOB NOT NULL);
        """;

    public static void Write(Database database, Study study)
    {
        foreach (var (id, stimulus) in study.Stimuli.Index())
        {
            database.Execute("INSERT INTO stimuli VALUES ($1, $2, $3, $4)", id, stimulus.Name, Bytes(stimulus.Target.TimesSeconds), Bytes(stimulus.Target.Values));
            foreach (var (key, ratings) in stimulus.Responses)
            {
                database.Execute("INSERT INTO responses VALUES (NULL, $1, $2, $3, $4)", id, key.Perceiver, Bytes(ratings.TimesSeconds), Bytes(ratings.Values));
            }
        }
    }

    public static Study Read(Database database, bool consensus)
    {
        var responses = database
            .Query("SELECT stimulus, perceiver, times, ratings FROM responses ORDER BY id", row => (Stimulus: row.GetInt32(0), Perceiver: row.GetString(1), Ratings: RatingsOf(row)))
            .ToLookup(row => row.Stimulus);
        return new Study(
            [.. database.Query("SELECT id, name, times, ratings FROM stimuli ORDER BY id", row => new Stimulus(row.GetString(1), RatingsOf(row), [.. responses[row.GetInt32(0)].Select(stored => new Response(new RatingKey(stored.Perceiver, row.GetString(1)), stored.Ratings))]))],
            consensus);
    }

    private static byte[] Bytes(double[] values) => MemoryMarshal.AsBytes(values.AsSpan()).ToArray();

    private static Ratings RatingsOf(SqliteDataReader row) => new(Doubles(row, 2), Doubles(row, 3));

    private static double[] Doubles(SqliteDataReader row, int column) => MemoryMarshal.Cast<byte, double>(row.GetFieldValue<byte[]>(column)).ToArray();
}
