using System.Buffers.Binary;
using System.IO.Compression;

namespace Empalign.Input.Formats;

/// <summary>Vouches for a gzip file before any of it is parsed.</summary>
internal static class Gzip
{
    public static bool IsGzip(ReadOnlySpan<byte> start) => start is [0x1f, 0x8b, 8, ..];

    /// <summary>Unpacks it all and keeps nothing.</summary>
    /// <exception cref="UnreadableException">It is damaged, cut short, or too large.</exception>
    public static long UnpackedLength(string path, Stream packed)
    {
        try
        {
            var length = Measure(path, packed);
            return DeclaresLength(packed, length) || IsFollowedCleanly(path, packed, length) ? length : throw new InvalidDataException();
        }
        catch (InvalidDataException)
        {
            throw new UnreadableException(path, "it is a gzip file that is damaged or cut short. Download or pack it again.");
        }
    }

    private static long Measure(string path, Stream packed)
    {
        packed.Position = 0;
        using var unpacked = new GZipStream(packed, CompressionMode.Decompress, leaveOpen: true);
        var buffer = new byte[64 << 10];
        long length = 0;
        for (int count; (count = unpacked.Read(buffer)) > 0;)
        {
            if ((length += count) > InputLimits.UnpackedBytes)
            {
                throw new UnreadableException(path, $"it unpacks to more than the limit of {InputLimits.UnpackedBytes >> 20} MB. Unpack it first.");
            }
        }

        return length;
    }

    /// <summary>GZipStream takes a file that is cut short for a shorter one. A whole file of one member ends with its length.</summary>
    private static bool DeclaresLength(Stream packed, long length)
    {
        Span<byte> last = stackalloc byte[4];
        packed.Seek(-Math.Min(last.Length, packed.Length), SeekOrigin.End);
        return length > 0 && packed.Read(last) == last.Length && BinaryPrimitives.ReadUInt32LittleEndian(last) == length;
    }

    /// <summary>Joined files have several members. If the last is whole, one more after it is unpacked too.</summary>
    private static bool IsFollowedCleanly(string path, Stream packed, long length)
    {
        const int Extra = 1000;
        using var longer = new MemoryStream();
        packed.Position = 0;
        packed.CopyTo(longer);
        using (var member = new GZipStream(longer, CompressionLevel.Optimal, leaveOpen: true))
        {
            member.Write(new byte[Extra]);
        }

        return Measure(path, longer) == length + Extra;
    }
}
