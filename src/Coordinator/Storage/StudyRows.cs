using System.Runtime.InteropServices;
using Empalign.Core.Curves;
using Empalign.Core.Studies;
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
            foreach (var (perceiver, ratings) in stimulus.Responses)
            {
                database.Execute("INSERT INTO responses VALUES (NULL, $1, $2, $3, $4)", id, perceiver, Bytes(ratings.TimesSeconds), Bytes(ratings.Values));
            }
        }
    }

    public static Study Read(Database database, bool consensus)
    {
        var responses = database
            .Query("SELECT stimulus, perceiver, times, ratings FROM responses ORDER BY id", row => (Stimulus: row.GetInt32(0), Response: new Response(row.GetString(1), RatingsOf(row))))
            .ToLookup(row => row.Stimulus, row => row.Response);
        return new Study(
            [.. database.Query("SELECT id, name, times, ratings FROM stimuli ORDER BY id", row => new Stimulus(row.GetString(1), RatingsOf(row), [.. responses[row.GetInt32(0)]]))],
            consensus);
    }

    private static byte[] Bytes(double[] values) => MemoryMarshal.AsBytes(values.AsSpan()).ToArray();

    private static Ratings RatingsOf(SqliteDataReader row) => new(Doubles(row, 2), Doubles(row, 3));

    private static double[] Doubles(SqliteDataReader row, int column) => MemoryMarshal.Cast<byte, double>(row.GetFieldValue<byte[]>(column)).ToArray();
}
