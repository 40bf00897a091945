using System.Security.Cryptography;
using System.Text;

namespace Empalign.Input.Formats;

/// <summary>The bytes of one file, which can be read from the start any number of times.</summary>
internal sealed class FileBytes
{
    private const int StartLength = 32 << 10;

    /// <summary>All of a small file or a pipe.</summary>
    private readonly byte[]? _whole;

    public FileBytes(string path)
    {
        Path = path;
        using var stream = Open();
        if (stream.CanSeek && stream.Length > StartLength)
        {
            Start = new byte[StartLength];
            stream.ReadExactly(Start);
            return;
        }

        using var copy = new MemoryStream();
        var buffer = new byte[4096];
        for (int length; (length = stream.Read(buffer)) > 0;)
        {
            if (copy.Length + length > InputLimits.PipeBytes)
            {
                throw new UnreadableException(path, $"more than the limit of {InputLimits.PipeBytes >> 20} MB came through this pipe. Save it as a file.");
            }

            copy.Write(buffer, 0, length);
        }

        _whole = copy.ToArray();
        Start = _whole.Length > StartLength ? _whole[..StartLength] : _whole;
    }

    public string Path { get; }

    /// <summary>Enough of the file to tell its format.</summary>
    public byte[] Start { get; }

    /// <summary>False for a pipe, whose length is 0, and which would be empty or would block.</summary>
    public static bool CanBeReadAgain(string path)
    {
        var file = new FileInfo(path);
        return file.Exists && (file.ResolveLinkTarget(returnFinalTarget: true) ?? file) is FileInfo { Exists: true, Length: > 0 };
    }

    /// <summary>Shares the file with writers, because Excel keeps a file open for writing while it shows it.</summary>
    public Stream Open() =>
        _whole is null ? new FileStream(Path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite) : new MemoryStream(_whole, writable: false);

    public string Sha256()
    {
        using var stream = Open();
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var buffer = new byte[Math.Min(stream.Length + 1, 64 << 10)];
        for (int length; (length = stream.Read(buffer)) > 0;)
        {
            hash.AppendData(buffer, 0, length);
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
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
}
