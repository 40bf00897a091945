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
        if (packed.Length > InputLimits.UnpackedBytes)
        {
            throw TooLarge(path);
        }

        try
        {
            packed.Position = 0;
            var length = Measure(path, packed);
            return DeclaresLength(packed, length) || IsFollowedCleanly(path, packed, length) ? length : throw new InvalidDataException();
        }
        catch (InvalidDataException)
        {
            throw new UnreadableException(path, "it is a gzip file that is damaged or cut short. Download or pack it again.");
        }
    }

    private static UnreadableException TooLarge(string path) =>
        new(path, $"packed or unpacked, it is larger than the limit of {InputLimits.UnpackedBytes >> 20} MB for gzip. Unpack it first.");

    private static long Measure(string path, Stream packed)
    {
        using var unpacked = new GZipStream(packed, CompressionMode.Decompress, leaveOpen: true);
        var buffer = new byte[64 << 10];
        long length = 0;
        for (int count; (count = unpacked.Read(buffer)) > 0;)
        {
            if ((length += count) > InputLimits.UnpackedBytes)
            {
                throw TooLarge(path);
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
        using var longer = new Appendix(packed);
        using (var member = new GZipStream(longer, CompressionLevel.Optimal, leaveOpen: true))
        {
            member.Write(new byte[Extra]);
        }

        (packed.Position, longer.Position) = (0, 0);
        return Measure(path, longer) == length + Extra;
    }

    /// <summary>What is written to it is read after all of <paramref name="first"/>. Every way of reading a block comes to this one method.</summary>
    private sealed class Appendix(Stream first) : MemoryStream
    {
        public override int Read(byte[] buffer, int offset, int count) =>
            first.Read(buffer, offset, count) is > 0 and var length ? length : base.Read(buffer, offset, count);
    }
}
