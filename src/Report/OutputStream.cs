using System.Security.Cryptography;
using Microsoft.Win32.SafeHandles;

namespace Empalign.Report;

/// <summary>
/// A new file that reports every failure to write as an <see cref="IOException"/> under the name that the user knows it by.
/// Disposing of it does nothing, so it can be lent to any writer: <see cref="Finish"/> or <see cref="Discard"/> closes it.
/// </summary>
internal sealed class OutputStream : Stream
{
    private readonly IncrementalHash _hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
    private readonly string _shownPath;
    private readonly SafeFileHandle _handle;

    /// <summary>Takes the place of any file that a killed run left, and never writes through a link of that name.</summary>
    public OutputStream(string path, string shownPath)
    {
        (Path, _shownPath) = (path, shownPath);
        try
        {
            File.Delete(path);
            _handle = File.OpenHandle(path, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.Read | FileShare.Delete);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Failure(error);
        }
    }

    public string Path { get; }

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => true;

    public override long Length => RandomAccess.GetLength(_handle);

    public override long Position { get; set; }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        try
        {
            RandomAccess.Write(_handle, buffer, Position);
            Position += buffer.Length;
            _hash.AppendData(buffer);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            // The last is how .NET reports a file that has outgrown its file system or a limit on file size.
            throw Failure(error);
        }
    }

    /// <summary>Closes the file once it is on the disk, and returns the SHA-256 of what was written.</summary>
    public string Finish()
    {
        try
        {
            RandomAccess.FlushToDisk(_handle);
            _handle.Dispose();
            return Convert.ToHexStringLower(_hash.GetCurrentHash());
        }
        catch (IOException error)
        {
            throw Failure(error);
        }
    }

    /// <summary>Closes the file, and deletes it unless it has been moved.</summary>
    public void Discard()
    {
        _hash.Dispose();
        _handle.Dispose();
        try
        {
            File.Delete(Path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The error that ended the pass matters more, and the next pass replaces the file.
        }
    }

    public override void Flush()
    {
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        var count = RandomAccess.Read(_handle, buffer, Position);
        Position += count;
        return count;
    }

    public override long Seek(long offset, SeekOrigin origin) =>
        Position = offset + origin switch { SeekOrigin.Begin => 0, SeekOrigin.Current => Position, _ => Length };

    public override void SetLength(long value) => RandomAccess.SetLength(_handle, value);

    private IOException Failure(Exception cause) => new($"Cannot write {_shownPath}: {cause.Message}", cause) { HResult = cause.HResult };
}
