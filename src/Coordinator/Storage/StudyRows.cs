using Empalign.Analysis.Studies;
using Empalign.Core.Curves;
using Microsoft.Data.Sqlite;

namespace Empalign.Coordinator.Storage;

/// <summary>A study's ratings as rows of run.db.</summary>
internal static class StudyRows
{
    public const string Schema = """
        CREATE TABLE stimuli (id INTEGER PRIMARY KEY, name TEXT NOT NULL, times BLOB NOT NULL, ratings BLOB NOT NULL);
        CREATE TABLE responses (
            id INTEGER PRIMARY KEY, stimulus INTEGER NOT NULL, perceiver TEXT NOT NULL, times BLOB NOT NULL, ratings BLOB NOT NULL, session TEXT);
        """;

    public static void Write(Database database, Study study)
    {
        foreach (var (id, stimulus) in study.Stimuli.Index())
        {
            var target = stimulus.Target;
            database.Execute("INSERT INTO stimuli VALUES ($1, $2, $3, $4)", id, stimulus.Name, Blobs.Of(target.TimesSeconds), Blobs.Of(target.Values));
            foreach (var (key, ratings) in stimulus.Responses)
            {
                database.Execute(
                    "INSERT INTO responses VALUES (NULL, $1, $2, $3, $4, $5)",
                    id,
                    key.Perceiver,
                    Blobs.Of(ratings.TimesSeconds),
                    Blobs.Of(ratings.Values),
                    key.Session);
            }
        }
    }

    public static Study Read(Database database, bool consensus)
    {
        var stimuli = database.Query("SELECT * FROM stimuli ORDER BY id", row => (Name: row.GetString(1), Target: RatingsOf(row, 2))).ToList();
        var responses = database
            .Query("SELECT * FROM responses ORDER BY id", row => ResponseOf(row, stimuli[row.GetInt32(1)].Name))
            .ToLookup(response => response.Key.Stimulus);
        return new Study([.. stimuli.Select(stimulus => new Stimulus(stimulus.Name, stimulus.Target, [.. responses[stimulus.Name]]))], consensus);
    }

    private static Response ResponseOf(SqliteDataReader row, string stimulus)
    {
        // Format 1 has no such column.
        const int SessionColumn = 5;
        var hasSession = row.FieldCount > SessionColumn && !row.IsDBNull(SessionColumn);
        return new Response(new RatingKey(row.GetString(2), stimulus, hasSession ? row.GetString(SessionColumn) : null), RatingsOf(row, 3));
    }

    private static Ratings RatingsOf(SqliteDataReader row, int timesColumn) => new(row.GetArray<double>(timesColumn), row.GetArray<double>(timesColumn + 1));
}
