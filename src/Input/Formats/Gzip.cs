using System.IO.Compression;

namespace Empalign.Input.Formats;

/// <summary>Vouches for a gzip file before any of it is parsed.</summary>
internal static class Gzip
{
    private static readonly byte[] EndMark = "The file was whole up to this mark."u8.ToArray();
    private static readonly byte[] PackedEndMark = Pack(EndMark);

    public static bool IsGzip(ReadOnlySpan<byte> start) => start is [0x1f, 0x8b, 8, ..];

    /// <summary>
    /// Unpacks it all and keeps nothing. GZipStream takes a file that is cut short for a shorter one, so it is given one more member
    /// after the file's own, which comes out intact only if they were whole.
    /// </summary>
    /// <exception cref="UnreadableException">It is damaged, cut short, or too large.</exception>
    public static long UnpackedLength(string path, Stream packed)
    {
        packed.Position = 0;
        using var unpacked = new GZipStream(new WithEndMark(packed), CompressionMode.Decompress);

        // The buffer starts with the last bytes that were read.
        var buffer = new byte[64 << 10];
        long length = -EndMark.Length;
        try
        {
            for (int count; Math.Max(length, packed.Length) <= InputLimits.UnpackedBytes; length += count)
            {
                count = unpacked.Read(buffer.AsSpan(EndMark.Length));
                if (count == 0)
                {
                    return buffer.StartsWith(EndMark) ? length : throw new InvalidDataException();
                }

                Array.Copy(buffer, count, buffer, 0, EndMark.Length);
            }
        }
        catch (InvalidDataException)
        {
            throw new UnreadableException(path, "it is a gzip file that is damaged or cut short. Download or pack it again.");
        }

        var limit = $"the limit of {InputLimits.UnpackedBytes >> 20} MB for gzip";
        throw new UnreadableException(path, $"packed or unpacked, it is larger than {limit}. Unpack it first.");
    }

    private static byte[] Pack(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var member = new GZipStream(packed, CompressionLevel.Optimal))
        {
            member.Write(bytes);
        }

        return packed.ToArray();
    }

    /// <summary>Every way of reading a block comes to this one method.</summary>
    private sealed class WithEndMark(Stream file) : MemoryStream(PackedEndMark)
    {
        public override int Read(byte[] buffer, int offset, int count) =>
            file.Read(buffer, offset, count) is > 0 and var length ? length : base.Read(buffer, offset, count);
    }
}
