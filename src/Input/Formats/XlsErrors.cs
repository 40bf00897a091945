using System.Buffers.Binary;

namespace Empalign.Input.Formats;

/// <summary>
/// The library takes an error cell of an xls file for an empty one, so its records are looked for among the file's bytes.
/// They do not say which sheet they are on. An empty cell in the same place on another sheet is therefore taken for an error too.
/// </summary>
internal static class XlsErrors
{
    /// <summary>Of the longer record, up to the end of its value.</summary>
    private const int RecordBytes = 18;

    private const int MostCells = 1_000_000;

    /// <summary>Both count from 0.</summary>
    public static HashSet<(long Row, int Column)> Find(Stream stream)
    {
        var cells = new HashSet<(long, int)>();
        var buffer = new byte[64 << 10];
        for (var start = 0L; start < stream.Length; start += buffer.Length - RecordBytes)
        {
            stream.Position = start;
            var bytes = buffer.AsSpan(0, stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false));
            for (; bytes.Length >= RecordBytes && cells.Count < MostCells; bytes = bytes[1..])
            {
                if (IsError(bytes))
                {
                    cells.Add((BinaryPrimitives.ReadUInt16LittleEndian(bytes[4..]), bytes[6]));
                }
            }
        }

        return cells;
    }

    /// <summary>A BoolErr or a Formula record of [MS-XLS]. Its type, length, row, column and format take two bytes each, and then comes its value.</summary>
    private static bool IsError(ReadOnlySpan<byte> record) =>
        record is [0x05, 0x02, 8, 0, _, _, _, 0, _, _, _, 1, ..] or [0x06, 0x00, _, _, _, _, _, 0, _, _, 2, _, _, _, _, _, 0xff, 0xff, ..];
}
