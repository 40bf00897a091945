using System.Runtime.InteropServices;
using Microsoft.Data.Sqlite;

namespace Empalign.Coordinator.Storage;

/// <summary>Arrays of numbers as run.db keeps them: their little-endian bytes.</summary>
internal static class Blobs
{
    public static byte[] Of<T>(T[] values)
        where T : struct => MemoryMarshal.AsBytes(values.AsSpan()).ToArray();

    public static T[] GetArray<T>(this SqliteDataReader row, int column)
        where T : struct => MemoryMarshal.Cast<byte, T>(row.GetFieldValue<byte[]>(column)).ToArray();
}
