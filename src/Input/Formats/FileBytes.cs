using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;

namespace Empalign.Input.Formats;

/// <summary>The bytes of one file, unpacked if it is gzip, which can be read from the start any number of times.</summary>
internal sealed class FileBytes
{
    private const int StartLength = 32 << 10;

    /// <summary>All of a small file or a pipe, as it is stored.</summary>
    private readonly byte[]? _whole;

    public FileBytes(string path)
    {
        Path = path;
        using (var file = OpenStored())
        {
            _whole = file.CanSeek && file.Length > StartLength ? null : ReadWhole(file);
        }

        using var stored = OpenStored();
        (Start, Length) = (StartOf(stored), stored.Length);
        IsGzip = Gzip.IsGzip(Start);
        if (IsGzip)
        {
            Length = Gzip.UnpackedLength(path, stored);
            using var unpacked = Open();
            Start = StartOf(unpacked);
        }
    }

    public string Path { get; }

    /// <summary>Enough of the file to tell its format.</summary>
    public byte[] Start { get; }

    public long Length { get; }

    public bool IsGzip { get; }

    /// <summary>False for a pipe, whose length is 0, and which would be empty or would block.</summary>
    public static bool CanBeReadAgain(string path)
    {
        var file = new FileInfo(path);
        return file.Exists && (file.ResolveLinkTarget(returnFinalTarget: true) ?? file) is FileInfo { Exists: true, Length: > 0 };
    }

    public Stream Open() => IsGzip ? new GZipStream(OpenStored(), CompressionMode.Decompress) : OpenStored();

    /// <summary>Of the file as it is stored.</summary>
    public string Sha256()
    {
        // The hash asks for 4 KB at a time.
        using var stream = _whole is null ? new BufferedStream(OpenStored(), 64 << 10) : OpenStored();
        return Convert.ToHexStringLower(SHA256.HashData(stream));
    }

    public bool IsUtf8()
    {
        using var reader = new StreamReader(Open(), new UTF8Encoding(false, throwOnInvalidBytes: true));
        var buffer = new char[4096];
        try
        {
            while (reader.Read(buffer) > 0)
            {
            }

            return true;
        }
        catch (DecoderFallbackException)
        {
            return false;
        }
    }

    private static byte[] StartOf(Stream stream)
    {
        var start = new byte[stream.CanSeek ? Math.Min(stream.Length, StartLength) : StartLength];
        return start[..stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
    }

    /// <summary>Shares the file with writers, because Excel keeps a file open for writing while it shows it.</summary>
    private Stream OpenStored() =>
        _whole is null ? new FileStream(Path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite) : new MemoryStream(_whole, writable: false);

    private byte[] ReadWhole(Stream stream)
    {
        using var copy = new MemoryStream();
        var buffer = new byte[4096];
        for (int length; (length = stream.Read(buffer)) > 0;)
        {
            if (copy.Length + length > InputLimits.PipeBytes)
            {
                throw new UnreadableException(Path, $"more than the limit of {InputLimits.PipeBytes >> 20} MB came through this pipe. Save it as a file.");
            }

            copy.Write(buffer, 0, length);
        }

        return copy.ToArray();
    }
}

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
