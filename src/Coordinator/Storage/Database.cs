using System.Runtime.InteropServices;
using Empalign.Analysis.Studies;
using Microsoft.Data.Sqlite;

namespace Empalign.Coordinator.Storage;

/// <summary>A connection to a run.db. Values reach SQL only as the parameters $1, $2 and so on.</summary>
internal sealed class Database : IDisposable
{
    private const int BusySeconds = 2;
    private const int SqliteBusy = 5, SqliteCorrupt = 11, SqliteFull = 13, SqliteNotADatabase = 26;
    private const int SqliteReadOnlyRollback = 776;

    private readonly SqliteConnection _connection;
    private readonly Dictionary<string, SqliteCommand> _prepared = [];
    private readonly StoreWait _wait;

    public Database(string path, SqliteOpenMode mode, StoreWait? wait = null)
    {
        (Path, _wait) = (path, wait ?? StoreWait.OfReader);
        var settings = new SqliteConnectionStringBuilder
        {
            DataSource = System.IO.Path.GetFullPath(path),
            Mode = mode,
            Pooling = false,
            DefaultTimeout = BusySeconds,
        };
        _connection = new SqliteConnection(settings.ToString());
        CallSqlite(() =>
        {
            _connection.Open();
            return true;
        });
    }

    public string Path { get; }

    /// <summary>Runs a statement, and returns how many rows it changed.</summary>
    public int Execute(string sql, params object?[] values) => CallSqlite(() =>
    {
        if (!_prepared.TryGetValue(sql, out var command))
        {
            _prepared[sql] = command = _connection.CreateCommand();
        }

        return Bind(command, sql, values).ExecuteNonQuery();
    });

    public IEnumerable<T> Query<T>(string sql, Func<SqliteDataReader, T> read, params object?[] values)
    {
        using var command = Bind(_connection.CreateCommand(), sql, values);
        using var reader = CallSqlite(command.ExecuteReader);
        while (CallSqlite(reader.Read))
        {
            yield return read(reader);
        }
    }

    /// <summary>Makes all the changes or none.</summary>
    public void InTransaction(Action change)
    {
        // A weaker lock would wait for readers at the commit, and keep `status` out for as long as it waited.
        Execute("BEGIN EXCLUSIVE");
        try
        {
            change();
            Execute("COMMIT");
        }
        catch when (SQLitePCL.raw.sqlite3_get_autocommit(_connection.Handle) == 0)
        {
            Execute("ROLLBACK");
            throw;
        }
    }

    /// <summary>Makes several queries see the same commit.</summary>
    public T AtOneMoment<T>(Func<T> read)
    {
        Execute("BEGIN");
        try
        {
            return read();
        }
        finally
        {
            Execute("COMMIT");
        }
    }

    public void Dispose()
    {
        foreach (var command in _prepared.Values)
        {
            command.Dispose();
        }

        _connection.Dispose();
    }

    private static SqliteCommand Bind(SqliteCommand command, string sql, object?[] values)
    {
        command.CommandText = sql;
        command.Parameters.Clear();
        for (var i = 0; i < values.Length; i++)
        {
            command.Parameters.AddWithValue($"${i + 1}", values[i] ?? DBNull.Value);
        }

        return command;
    }

    /// <summary>Waits while another program holds the file, and puts any other failure in the user's words.</summary>
    private T CallSqlite<T>(Func<T> call)
    {
        T result = default!;
        _wait.Until(Succeeds, () => $"{Path} is held by {FileUsers.Describe(Path)}.");
        return result;

        bool Succeeds()
        {
            try
            {
                result = call();
                return true;
            }
            catch (SqliteException error)
            {
                return error.SqliteErrorCode == SqliteBusy ? false : throw Explained(error);
            }
        }
    }

    private Exception Explained(SqliteException error) => error.SqliteErrorCode switch
    {
        SqliteCorrupt or SqliteNotADatabase =>
            new RefusalException($"{Path} is damaged, or is not an empalign run. Restore it from a copy, or run again with --overwrite.", error),
        SqliteFull => new IOException($"{Path} cannot be written: the disk is full.", error),
        _ when error.SqliteExtendedErrorCode == SqliteReadOnlyRollback =>
            new IOException($"{Path} is in the middle of a change, from a run on another machine or one that was killed. Try again in a moment.", error),
        _ => new IOException(
            $"{Path} cannot be used ({error.Message.TrimEnd('.')}). The disk may be full, over its quota, read-only or without file locks.", error),
    };
}

/// <summary>Arrays of numbers as run.db keeps them: their little-endian bytes.</summary>
internal static class Blobs
{
    public static byte[] Of<T>(T[] values)
        where T : struct => MemoryMarshal.AsBytes(values.AsSpan()).ToArray();

    public static T[] GetArray<T>(this SqliteDataReader row, int column)
        where T : struct => MemoryMarshal.Cast<byte, T>(row.GetFieldValue<byte[]>(column)).ToArray();
}
